#include "rngscope/cli/output_flags.hpp"

#include <fmt/core.h>

namespace rngscope::cli {

void OutputFlags::check_writable() const {}

ExitCode OutputFlags::write(const Report& report) const {
  for (const TestResult& result : report.results) {
    fmt::print("{} {} {} {}\n", result.test, result.statistic, result.log10_p, result.detail);
  }
  if (report.verdict == Verdict::inconclusive) return ExitCode::inconclusive;
  return report.verdict == Verdict::fail ? ExitCode::fail : ExitCode::pass;
}

void add_output_flags(Command& command, OutputFlags& flags) {
  command.flag("--quiet", "Print nothing but errors", flags.quiet);
}

}  // namespace rngscope::cli
