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

/// Tries every set of `size` >= 3 variables that includes the first, in lexicographic order, and
/// returns those whose XOR has at least 256 + `excess` ones or zeros. It stops at `most` of them.
[[nodiscard]] std::vector<VariableSet> lopsided_parities(std::span<const Observations> variables,
                                                         std::size_t size, int excess,
                                                         std::size_t most);

}  // namespace rngscope
