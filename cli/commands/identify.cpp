#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope::cli {

Command identify_command() {
  const auto run = [](const RunFlags& flags) {
    Report report = identify(*open_source(flags.source), flags.run);
    report.source = flags.source.spec;
    return report;
  };
  return source_command({.name = "identify",
                         .summary = "Find hidden structure from the output alone",
                         .example = "./my-generator | rngscope identify stdin32"},
                        {.run = run});
}

}  // namespace rngscope::cli
