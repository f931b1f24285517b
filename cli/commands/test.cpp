#include "rngscope/cli/battery_flags.hpp"
#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/workflows/test_source.hpp"

namespace rngscope::cli {
namespace {

struct TestSettings {
  RunFlags flags;
  OutputFlags output;
  BatteryOptions battery;
};

ExitCode run(TestSettings& settings) {
  auto& [flags, output, battery] = settings;
  check_battery_flags(battery);
  output.check_writable();
  flags.start(output.quiet);
  battery.run = flags.run;
  Report report = test_source(flags.source, battery);
  report.command =
      flags.reproduce("test", battery_arguments(battery),
                      flags.run.stop.requested() ? std::optional{report.bytes} : std::nullopt);
  return output.write(report);
}

}  // namespace

Command test_command() {
  const auto settings = std::make_shared<TestSettings>();
  Command command{.name = "test",
                  .summary = "Run a statistical battery and give a verdict",
                  .example = "./my-generator | rngscope test stdin64 --battery quick",
                  .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "A generator, stdin32, stdin64, file:PATH, exec... or plugin:PATH",
                     settings->flags.source.spec);
  add_battery_flags(command, settings->battery);
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
