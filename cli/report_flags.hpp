#pragma once

#include <string>
#include <vector>

#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/workflows/report_source.hpp"

namespace rngscope::cli {

/// The settings that `report` and `compare` share.
struct ReportFlags {
  RunFlags flags;
  OutputFlags output;
  Battery battery = Battery::standard;
  bool battery_only = false;

  /// Checks the outputs, starts the run, and gives its options.
  [[nodiscard]] ReportOptions start();
  /// The arguments, beyond those of RunFlags, that reproduce the run.
  [[nodiscard]] std::vector<std::string> arguments() const;
};

/// The help names `settings.battery` as the default.
void add_report_flags(Command& command, ReportFlags& settings);

}  // namespace rngscope::cli
