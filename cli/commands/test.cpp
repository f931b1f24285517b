#include "rngscope/cli/battery_flags.hpp"
#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"
#include "rngscope/workflows/test_source.hpp"

namespace rngscope::cli {

Command test_command() {
  const auto options = std::make_shared<BatteryOptions>();
  Command command{.name = "test",
                  .summary = "Run a statistical battery and give a verdict",
                  .example = "./my-generator | rngscope test stdin64 --battery quick"};
  add_battery_flags(command, *options);
  const auto run = [options](const RunFlags& flags) {
    check_battery_flags(*options);
    options->run = flags.run;
    return test_source(flags.source, *options);
  };
  return source_command(std::move(command),
                        {.run = run,
                         .own_arguments = [options] { return battery_arguments(*options); },
                         .repeats_by_bytes = true});
}

}  // namespace rngscope::cli
