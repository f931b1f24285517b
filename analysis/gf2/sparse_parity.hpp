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
  int first_half = 0;  ///< Among the first 256. Most sets end here, at half the cost.
};

/// Tries every set of `size` >= 3 variables that includes the first, in lexicographic order, and
/// returns those whose XOR reaches both excesses. It stops at `most` of them.
[[nodiscard]] std::vector<VariableSet> lopsided_parities(std::span<const Observations> variables,
                                                         std::size_t size, Excess excess,
                                                         std::size_t most);

}  // namespace rngscope
