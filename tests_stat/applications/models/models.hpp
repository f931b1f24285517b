#pragma once

#include <string_view>
#include <vector>

#include "rngscope/tests_stat/applications/model.hpp"

namespace rngscope::models {

/// Every model, in the order of the report.
[[nodiscard]] std::vector<ModelFamily> all_families();

/// Checks the sampler that a spec such as `normal:method=box-muller` names against its own law.
/// The standard runs of `samplers` include such specs.
[[nodiscard]] Model law_sampler(std::string_view spec);

}  // namespace rngscope::models
