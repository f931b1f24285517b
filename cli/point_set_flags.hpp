#pragma once

#include <string>
#include <vector>

#include "rngscope/analysis/analyze_point_set.hpp"
#include "rngscope/cli/command.hpp"

namespace rngscope::cli {

/// --weights, --smoothness and --allow-long, which an analysis and a search share.
void add_merit_flags(Command& command, PointSetOptions& options);
/// Those, and --coordinates, --measures, --variation and --partition.
/// The command sets `stop` and `spectral_dimensions` from its own flags.
void add_point_set_flags(Command& command, PointSetOptions& options);
/// Those flags as they would be written to get these options, for a command that reproduces a run.
[[nodiscard]] std::vector<std::string> point_set_arguments(const PointSetOptions& options);

}  // namespace rngscope::cli
