#pragma once

#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/document.hpp"

namespace rngscope {

/// Adds the tables and figures of the report's Validation, if it has one.
void describe_validation(const Report& report, std::vector<Section>& sections);

}  // namespace rngscope
