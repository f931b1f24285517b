#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

namespace rngscope {

/// A point of the torus in five dimensions, each coordinate in units of 2^-16.
using TorusPoint = std::array<std::uint16_t, 5>;

struct SignedIndex {
  std::size_t index = 0;
  bool negative = false;
};

/// Offers `accept` sets of four points whose signed sum is near zero, until it returns true.
///
/// Such a set is two pairs with nearly equal sums, in three ways. Of n points there are n^2 signed
/// pairs whose sum has its first coordinate in (0, 1/2). They are listed in slices of that
/// coordinate, some 4.5 n at a time, and hashed by the leading bits of the other four. Each way is
/// seen about nine times in ten if its slice is among the `most_slices` that are searched. Points
/// that crowd together cost no more than uniform ones, and may hide a set.
void find_pair_collisions(std::span<const TorusPoint> points, std::size_t most_slices,
                          const std::function<bool(const std::array<SignedIndex, 4>&)>& accept);

}  // namespace rngscope
