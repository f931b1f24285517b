#include "rngscope/analysis/lattice/merit.hpp"
#include "rngscope/cli/choice.hpp"
#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/workflows/multiplier_listing.hpp"

namespace rngscope::cli {
namespace {

constexpr std::uint64_t kMaxTop = 10'000;

struct Settings {
  RunFlags flags;
  OutputFlags output;
  MultiplierSearch search;
};

ExitCode run(Settings& settings) {
  auto& [flags, output, search] = settings;
  output.check_writable();
  flags.start(true);
  search.stop = flags.run.stop;
  const MultiplierRanking ranking = search_multipliers(search);
  output.write(multiplier_listing(search, ranking));
  return search.stop.interrupted() || ranking.best.empty() ? ExitCode::inconclusive
                                                           : ExitCode::pass;
}

LcgKind parse_kind(std::string_view name) {
  return parse_choice<LcgKind>(
      "kind", name, {{"mixed", LcgKind::mixed}, {"multiplicative", LcgKind::multiplicative}});
}

}  // namespace

Command search_multiplier_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "multiplier",
                  .summary = "Find the full-period LCG multipliers with the best spectral merit",
                  .example = "rngscope search multiplier --modulus 2^64 --candidates 1e7",
                  .run = [settings] { return run(*settings); }};
  MultiplierSearch& search = settings->search;
  command.option("--modulus", "M", "The modulus, up to 2^1024", [&](std::string_view text) {
    search.modulus = parse_big_integer(text, "--modulus");
  });
  command.arguments.back().required = true;
  command.option("--kind", "KIND",
                 "mixed (with an increment; the default if possible) or multiplicative",
                 [&](std::string_view name) { search.kind = parse_kind(name); });
  command.option("--dimensions", "T", "Rank by the least merit up to this dimension (default 8)",
                 [&](std::string_view text) {
                   search.dimensions =
                       parse_unsigned(text, "--dimensions", 2, kMaxSpectralDimension);
                 });
  command.option(
      "--candidates", "N", "Try all multipliers, or a sample of N if there are more (default 1e6)",
      [&](std::string_view text) { search.candidates = parse_unsigned(text, "--candidates", 1); });
  command.option("--top", "N", "How many to list (default 10)", [&](std::string_view text) {
    search.top = parse_unsigned(text, "--top", 1, kMaxTop);
  });
  add_seed_flag(command, search.seed, "Seed of the sample (default 1)");
  add_max_time_flag(command, settings->flags);
  add_threads_flag(command, settings->flags.run.threads);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
