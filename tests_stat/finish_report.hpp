#pragma once

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Completes a report whose results are in: the version, alpha, interruption and verdict, and
/// what the source says about itself.
void finish_report(Report& report, const Source& source, const RunOptions& options);

}  // namespace rngscope
