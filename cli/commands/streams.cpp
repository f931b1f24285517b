#include "rngscope/workflows/streams.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {

Command streams_command() {
  const auto options = std::make_shared<StreamOptions>();
  Command command{.name = "streams",
                  .summary = "Test seeding, streams, jumps and splits",
                  .example = "rngscope streams 'exec.u64:./my-generator {seed}'"};
  command.option("--seeds", "N", "Seeds in each set (default: 32768, or as many as fit the time)",
                 [options](std::string_view text) {
                   options->seeds = parse_unsigned(text, "--seeds", StreamOptions::kFewestSeeds,
                                                   StreamOptions::kMostSeeds);
                 });
  command.option("--seed-bits", "N", "The generator takes only seeds below 2^N (default 64)",
                 [options](std::string_view text) {
                   options->seed_bits =
                       static_cast<int>(parse_unsigned(text, "--seed-bits", 16, 64));
                 });
  const auto run = [options](const RunFlags& flags) {
    options->run = flags.run;
    *options = plan_streams(flags.source, *options, flags.max_seconds);
    return test_planned_streams(flags.source, *options);
  };
  // These hold what the plan chose, too.
  const auto own_arguments = [options] {
    std::vector<std::string> words;
    if (const auto seeds = options->seeds) words = {"--seeds", std::to_string(*seeds)};
    if (const auto bits = options->seed_bits) {
      words.insert(words.end(), {"--seed-bits", std::to_string(*bits)});
    }
    return words;
  };
  return source_command(
      std::move(command),
      {.source_help = "A generator, plugin:PATH, or exec.FORMAT:COMMAND with {seed}",
       .run = run,
       .own_arguments = own_arguments});
}

}  // namespace rngscope::cli
