#include "rngscope/workflows/calibrate.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {
namespace {

struct CalibrateSettings {
  RunFlags flags;
  OutputFlags output;
  BatteryOptions battery;
  std::uint64_t runs = 1000;
};

ExitCode run(CalibrateSettings& settings) {
  auto& [flags, output, battery, runs] = settings;
  output.check_writable();
  flags.start(output.quiet);
  battery.run = flags.run;
  Report report = calibrate_battery(flags.source, battery, runs);
  report.command =
      flags.reproduce("calibrate", {"--battery", report.battery, "--runs", std::to_string(runs)});
  return output.write(report);
}

}  // namespace

Command calibrate_command() {
  const auto settings = std::make_shared<CalibrateSettings>();
  settings->flags.source.spec = "chacha20";
  Command command{.name = "calibrate",
                  .summary = "Check that the battery's p-values are uniform on a good generator",
                  .example = "rngscope calibrate chacha20 --runs 200 --max-bytes 1MiB --only gap",
                  .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "A good generator (default chacha20); run k uses seed + k",
                     settings->flags.source.spec);
  command.arguments.back().required = false;
  command.option("--runs", "N", "Runs, each of --max-bytes (default 1000 of 4MiB)",
                 [settings](std::string_view text) {
                   settings->runs = parse_unsigned(text, "--runs", 1, 100'000'000);
                 });
  command.option(
      "--battery", "NAME", "standard (default) or deep",
      [settings](std::string_view name) { settings->battery.battery = parse_battery(name); });
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
