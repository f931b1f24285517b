#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace rngscope {

/// The points of a net in base 2, in order. From i - 1 to i, the index flips its bits up to the
/// lowest one of i, which is one XOR a coordinate. The state holds the bits of the double 1 + x,
/// so that one subtraction converts it.
struct XorWalk {
  std::vector<std::uint64_t> start;  ///< Point 0.
  std::vector<std::uint64_t> steps;  ///< Row c: the XOR of columns 0 to c. Then a row of zeros.
  double origin = 1;                 ///< What is subtracted.

  /// Writes the points from `first` on.
  void fill(std::uint64_t first, std::span<double> rows) const;
  /// The walk whose point i is points 2i and 2i + 1 of this one, side by side. It needs a column.
  [[nodiscard]] XorWalk doubled() const;
};

}  // namespace rngscope
