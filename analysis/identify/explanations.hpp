#pragma once

#include <vector>

#include "rngscope/core/results/structure.hpp"

namespace rngscope {

/// The findings worth telling, the most telling first: one of each kind, less those that merely
/// follow from another, as every relation does from a short cycle.
[[nodiscard]] std::vector<Structure> best_explanations(std::vector<Structure> found);

}  // namespace rngscope
