#pragma once

#include <optional>

#include "rngscope/analysis/identify/lagged_relation.hpp"

namespace rngscope {

inline constexpr std::size_t kMultiplierSearchOutputs = kLongestLag + 80'000;

/// Looks for a lag r at which x[n] is a smooth function of x[n-r], as it is in multiply-with-carry
/// with a multiplier below about 2^22: outputs that are nearly equal then stay close r steps later.
[[nodiscard]] std::optional<Structure> find_lagged_multiplier(const Outputs& outputs);

}  // namespace rngscope
