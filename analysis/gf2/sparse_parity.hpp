#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rngscope {

/// One binary variable, observed 512 times.
using Observations = std::array<std::uint64_t, 8>;
/// Indices of variables, ascending.
using VariableSet = std::vector<std::size_t>;

/// By how many the ones, or the zeros, must pass half of the observations.
struct Excess {
  int whole = 0;
  int first_half = 0;  ///< 1 to 128, among the first 256. Most sets end here.
};

inline constexpr std::size_t kLopsidedSetsMet = 4096;

/// Tries every set of `size` >= 3 variables that includes the first, and returns the first `most`,
/// in lexicographic order, whose XOR reaches both excesses. It tries low members first, and no more
/// once it has met both `most` and kLopsidedSetsMet such sets.
[[nodiscard]] std::vector<VariableSet> lopsided_parities(std::span<const Observations> variables,
                                                         std::size_t size, Excess excess,
                                                         std::size_t most);

}  // namespace rngscope
