#include "rngscope/workflows/analyze.hpp"

#include <fmt/core.h>

#include <span>

#include "rngscope/analysis/lattice/merit.hpp"
#include "rngscope/cli/choice.hpp"
#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/point_set_flags.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  RunFlags flags;
  OutputFlags output;
  AnalyzeOptions options;
  /// The generator flags, for the command that reproduces the run.
  std::vector<std::string> given;
};

ExitCode run(Settings& settings) {
  auto& [flags, output, options, given] = settings;
  output.check_writable();
  flags.start(true);
  Report report = analyze_source(flags.source, options);
  const std::vector<std::string> point_set_words = point_set_arguments(options.point_set);
  const auto note_unused = [&](std::span<const std::string> words, std::string_view kind) {
    for (const std::string& word : words) {
      if (word.starts_with("--") && word != "--dimensions")
        report.notes.push_back(fmt::format("{} is for {}, so it had no effect.", word, kind));
    }
  };
  report.point_set_analysis ? note_unused(given, "generators")
                            : note_unused(point_set_words, "point sets");
  given.insert(given.end(), point_set_words.begin(), point_set_words.end());
  report.command = flags.reproduce("analyze", given);
  return output.write(report);
}

void add_generator_flags(Command& command, Settings& settings) {
  GeneratorAnalysisOptions& options = settings.options.generator;
  const auto add = [&](const char* name, const char* value, const char* help, const Setter& set) {
    command.option(name, value, help, [&settings, name, set](std::string_view text) {
      set(text);
      settings.given.insert(settings.given.end(), {name, std::string{text}});
    });
  };
  add("--dimensions", "T", "Spectral test up to this dimension, at most 48 (default 8)",
      [&](std::string_view text) {
        options.dimensions = parse_unsigned(text, "--dimensions", 2, kMaxSpectralDimension);
      });
  add("--indices", "LIST", "Spectral test of a generator's outputs at these indices: 0/40/48",
      [&](std::string_view text) { options.indices = parse_unsigned_list(text, "--indices"); });
  add("--span", "N", "Search pairs and triples of indices up to N for the worst; 0 for none",
      [&](std::string_view text) {
        options.span = parse_unsigned(text, "--span", 0, kMaxProjectionSpan);
      });
  add("--factor-effort", "N", "Work on factoring for the period, in about seconds (default 1)",
      [&](std::string_view text) {
        options.factor_effort = parse_unsigned(text, "--factor-effort", 1, kMaxFactorEffort);
      });
  add("--cycle-finder", "NAME", "brent (default) or floyd, for small state spaces",
      [&](std::string_view name) {
        options.cycle_finder = parse_choice<CycleFinder>(
            "cycle finder", name, {{"brent", CycleFinder::brent}, {"floyd", CycleFinder::floyd}});
      });
}

}  // namespace

Command analyze_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "analyze",
                  .summary = "Prove the structure of a generator or point set from its parameters",
                  .example = "rngscope analyze lcg:m=2^31-1,a=16807 --dimensions 12",
                  .run = [settings] { return run(*settings); }};
  RunFlags& flags = settings->flags;
  command.positional("SPEC", "A built-in generator or a point set", flags.source.spec);
  add_generator_flags(command, *settings);
  add_point_set_flags(command, settings->options.point_set);
  add_seed_flag(command, flags.source.seed, "Seed of the state or the randomisation (default 1)");
  add_max_time_flag(command, flags, "Start no further step after this long, such as 30s");
  add_threads_flag(command, flags.run.threads);
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
