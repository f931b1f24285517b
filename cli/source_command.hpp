#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rngscope/cli/command.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/results/report.hpp"

namespace rngscope::cli {

/// What sets one command apart among those that make one report of one source.
struct SourceJob {
  std::string source_help = "A generator, stdin32, stdin64, file:PATH, exec... or plugin:PATH";
  std::string default_source;  ///< Empty if a source must be given.
  /// It keeps alive the settings that the command's own options write to.
  std::function<Report(const RunFlags&)> run;
  /// After the run: the words that set the command's own options again. It may be left out.
  std::function<std::vector<std::string>()> own_arguments;
  /// A run that was cut short is repeated by giving its bytes as --max-bytes.
  bool repeats_by_bytes = false;
};

/// Completes a command that has its name, summary, example and own options: adds SOURCE and the run
/// and output flags, and makes it check the outputs, run the job and write the report.
[[nodiscard]] Command source_command(Command command, SourceJob job);

}  // namespace rngscope::cli
