#pragma once

#include <optional>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/core/results/structure.hpp"

namespace rngscope {

inline constexpr std::size_t kLongestLag = 50'000;
/// With this many outputs, every lag up to kLongestLag is tried.
inline constexpr std::size_t kLaggedSearchOutputs = kLongestLag + 512;

/// Looks for x[n] = +-x[n-r] +- x[n-k], give or take a carry or a Weyl sequence, and for
/// x[n] = x[n-r] xor x[n-k]. A hash table of the lags makes the cost linear in the longest.
[[nodiscard]] std::optional<Structure> find_lagged_relation(const Outputs& outputs);

}  // namespace rngscope
