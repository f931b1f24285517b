#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/cli/command.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/open_source.hpp"

namespace rngscope::cli {

/// The flags that commands share: the source and how to read it, the budget and the verdict.
struct RunFlags {
  SourceRequest source;
  RunOptions run;
  std::optional<double> max_seconds;

  /// Call it as the run begins: starts the --max-time clock, catches Ctrl-C, and draws a progress
  /// bar if standard error is a terminal and `quiet` is off.
  void start(bool quiet);

  /// "rngscope COMMAND SOURCE EXTRA... --seed N ...", quoted for a shell: every setting here that
  /// affects the numbers. Pass `stopped_at_bytes` if the clock or Ctrl-C ended the run.
  [[nodiscard]] std::string reproduce(const std::string& command,
                                      const std::vector<std::string>& extra = {},
                                      std::optional<std::uint64_t> stopped_at_bytes = {}) const;
};

/// `help` says what the command does with the value.
void add_seed_flag(Command& command, std::uint64_t& seed, std::string help);
void add_max_time_flag(Command& command, RunFlags& flags,
                       std::string help = "Stop after this long, such as 30s");
/// --seed, --bits, --range and --column. The command adds its own positional SOURCE.
void add_source_flags(Command& command, SourceRequest& source);
/// --threads, which also caps every parallel loop in the process.
void add_threads_flag(Command& command, int& threads);
/// All of the above, and --max-bytes, --alpha, --keep-going and --only.
void add_run_flags(Command& command, RunFlags& flags);

}  // namespace rngscope::cli
