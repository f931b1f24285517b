#include "rngscope/workflows/fit.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  RunFlags flags;
  OutputFlags output;
  FitOptions fit;
};

ExitCode run(Settings& settings) {
  auto& [flags, output, fit] = settings;
  output.check_writable();
  flags.start(output.quiet);
  fit.run = flags.run;
  Report report = fit_source(flags.source, fit);
  std::vector<std::string> extra{"--law", fit.law};
  if (fit.resolution) extra.insert(extra.end(), {"--resolution", std::to_string(*fit.resolution)});
  report.command = flags.reproduce(
      "fit", extra, flags.run.stop.requested() ? std::optional{report.bytes} : std::nullopt);
  return output.write(report);
}

}  // namespace

Command fit_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "fit",
                  .summary = "Test a sampler's output against the law that it claims",
                  .example = "rngscope fit file:draws.csv --law normal:mu=0,sigma=1",
                  .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "file:PATH, stdin.FORMAT, exec.FORMAT:COMMAND or a generator",
                     settings->flags.source.spec);
  command.option("--law", "LAW", "The claimed law, such as poisson:mean=8; see 'list laws'",
                 [settings](std::string_view law) { settings->fit.law = law; });
  command.arguments.back().required = true;
  command.option("--resolution", "BITS",
                 "Fail if a continuous sampler has fewer random bits, such as 24 or 53",
                 [settings](std::string_view bits) {
                   settings->fit.resolution =
                       static_cast<int>(parse_unsigned(bits, "--resolution", 1, 64));
                 });
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
