#pragma once

#include <optional>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/core/results/structure.hpp"

namespace rngscope {

/// The tail and period, if the outputs end in a cycle that they run through at least twice.
[[nodiscard]] std::optional<Structure> find_cycle(const Outputs& outputs);

/// Looks for k <= 4 such that equal windows of k outputs always have equal successors, in whole
/// values or in their low bits. Each successor is predicted from an earlier window before it is
/// seen.
[[nodiscard]] std::optional<Structure> find_recurrence(const Outputs& outputs);

}  // namespace rngscope
