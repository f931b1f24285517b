#pragma once

#include <optional>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/core/results/structure.hpp"

namespace rngscope {

/// With this many outputs, each search has its full reach.
inline constexpr std::size_t kSumSearchOutputs = std::size_t{1} << 13;
inline constexpr std::size_t kWideSumSearchOutputs = std::size_t{1} << 16;
inline constexpr std::size_t kWidestSumSearchOutputs = std::size_t{1} << 17;

/// Looks for x[n] = +-x[n-a] +- x[n-b] +- x[n-c], or the same with a fourth term, modulo the range
/// and give or take carries, a constant or a Weyl sequence. It needs only the leading 16 bits of
/// the outputs, or of their halves or quarters in either order. The cost is linear in the longest
/// lag for three terms and quadratic for four. Lags reach 2048 for three terms and 320 for four.
[[nodiscard]] std::optional<Structure> find_lagged_sum(const Outputs& outputs);

/// The same to 16,384 and 2300; in halves or quarters, to 8192 and 1300.
[[nodiscard]] std::optional<Structure> find_wide_lagged_sum(const Outputs& outputs);

/// The same to 50,000 and 10,000, in whole outputs only.
[[nodiscard]] std::optional<Structure> find_widest_lagged_sum(const Outputs& outputs);

}  // namespace rngscope
