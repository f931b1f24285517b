#include "rngscope/workflows/streams.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  RunFlags flags;
  OutputFlags output;
  StreamOptions streams;
};

ExitCode run(Settings& settings) {
  auto& [flags, output, streams] = settings;
  output.check_writable();
  flags.start(output.quiet);
  streams.run = flags.run;
  streams = plan_streams(flags.source, streams, flags.max_seconds);
  Report report = test_planned_streams(flags.source, streams);
  std::vector<std::string> extra;
  if (streams.seeds) extra.insert(extra.end(), {"--seeds", std::to_string(*streams.seeds)});
  if (streams.seed_bits)
    extra.insert(extra.end(), {"--seed-bits", std::to_string(*streams.seed_bits)});
  report.command = flags.reproduce("streams", extra);
  return output.write(report);
}

}  // namespace

Command streams_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "streams",
                  .summary = "Test seeding, streams, jumps and splits",
                  .example = "rngscope streams 'exec.u64:./my-generator {seed}'",
                  .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "A generator, plugin:PATH, or exec.FORMAT:COMMAND with {seed}",
                     settings->flags.source.spec);
  command.option("--seeds", "N", "Seeds in each set (default: 32768, or as many as fit the time)",
                 [settings](std::string_view text) {
                   settings->streams.seeds = parse_unsigned(
                       text, "--seeds", StreamOptions::kFewestSeeds, StreamOptions::kMostSeeds);
                 });
  command.option("--seed-bits", "N", "The generator takes only seeds below 2^N (default 64)",
                 [settings](std::string_view text) {
                   settings->streams.seed_bits =
                       static_cast<int>(parse_unsigned(text, "--seed-bits", 16, 64));
                 });
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
