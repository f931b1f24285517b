#include "rngscope/workflows/validate.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  RunFlags flags;
  OutputFlags output;
};

ExitCode run(Settings& settings) {
  auto& [flags, output] = settings;
  output.check_writable();
  flags.start(output.quiet);
  Report report = validate_source(flags.source, flags.run);
  report.command = flags.reproduce(
      "validate", {}, flags.run.stop.requested() ? std::optional{report.bytes} : std::nullopt);
  return output.write(report);
}

}  // namespace

Command validate_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "validate",
                  .summary = "Run samplers and simulations whose exact answers are known",
                  .example = "rngscope validate mrg32k3a --only asian:strike=110,n=1e6",
                  .run = [settings] { return run(*settings); }};
  command.positional(
      "SOURCE", "A generator, a point set, stdin32, stdin64, file:PATH, exec... or plugin:PATH",
      settings->flags.source.spec);
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
