#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope::cli {
namespace {

struct IdentifySettings {
  RunFlags flags;
  OutputFlags output;
};

ExitCode run(IdentifySettings& settings) {
  auto& [flags, output] = settings;
  output.check_writable();
  flags.start(output.quiet);
  Report report = identify(*open_source(flags.source), flags.run);
  report.source = flags.source.spec;
  report.command = flags.reproduce("identify");
  return output.write(report);
}

}  // namespace

Command identify_command() {
  const auto settings = std::make_shared<IdentifySettings>();
  Command command{.name = "identify",
                  .summary = "Find hidden structure from the output alone",
                  .example = "./my-generator | rngscope identify stdin32",
                  .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "A generator, stdin32, stdin64, file:PATH, exec... or plugin:PATH",
                     settings->flags.source.spec);
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
