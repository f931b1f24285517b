#pragma once

#include <string>
#include <vector>

#include "rngscope/analysis/analyze_point_set.hpp"
#include "rngscope/cli/command.hpp"

namespace rngscope::cli {

/// --coordinates, --measures, --weights, --smoothness, --variation, --partition and --allow-long.
/// The command sets `stop` and `spectral_dimensions` from its own flags.
void add_point_set_flags(Command& command, PointSetOptions& options);
/// Those flags as they would be written to get these options, for a command that reproduces a run.
[[nodiscard]] std::vector<std::string> point_set_arguments(const PointSetOptions& options);

/// `search korobov` and `search cbc`.
[[nodiscard]] std::vector<Command> point_set_search_commands();

}  // namespace rngscope::cli
