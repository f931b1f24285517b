#pragma once

#include <vector>

#include "rngscope/reports/comparison.hpp"
#include "rngscope/workflows/report_source.hpp"

namespace rngscope {

/// Gives every source the same budget and goes on past failures, so that the matrix is full.
/// A spec that is the path of a saved report, `NAME.json` or `report:PATH`, is loaded instead.
/// `max_seconds` is shared equally. Every source is checked before the first is run.
[[nodiscard]] Comparison compare_sources(std::vector<SourceRequest> requests,
                                         ReportOptions options);

}  // namespace rngscope
