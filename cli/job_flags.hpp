#pragma once

#include "rngscope/cli/command.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/workflows/option_table.hpp"

namespace rngscope::cli {

/// The flags of a command that runs a job and writes its result.
struct JobFlags {
  JobOptions options;
  OutputFlags output;

  /// Call it after the command's own arguments have been added.
  void add_to(Command& command, Places place);
  /// Call it as the job begins: checks the outputs, catches Ctrl-C, caps the threads of the whole
  /// process, and shows progress unless the output is quiet.
  [[nodiscard]] JobOptions start();
};

/// The flags of option_table() for this place.
void add_option_flags(Command& command, Places place, JobOptions& options);

}  // namespace rngscope::cli
