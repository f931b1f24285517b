#pragma once

#include "rngscope/cli/command.hpp"
#include "rngscope/core/results/report.hpp"

namespace rngscope::cli {

/// Where results go: the terminal, and --json, --html, --markdown, --junit and --csv.
struct OutputFlags {
  bool quiet = false;

  /// Call it before the run: throws Error if a destination cannot be written.
  void check_writable() const;
  /// Writes the report to each destination, and returns the exit code of its verdict.
  ExitCode write(const Report& report) const;
};

void add_output_flags(Command& command, OutputFlags& flags);

}  // namespace rngscope::cli
