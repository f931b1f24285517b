#include "rngscope/cli/point_set_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rngscope/analysis/point_sets/lattice_search.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/process.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"

namespace rngscope::cli {
namespace {

/// The flags that an analysis and a search share.
void add_merit_flags(Command& command, PointSetOptions& options) {
  command.option("--weights", "LIST",
                 "Product weights of P_alpha: 0.1, 1/0.5/0.25 or j^-2 (default 1)",
                 [&](std::string_view text) { options.weights = ProductWeights::parse(text); });
  command.option("--smoothness", "N", "The alpha of P_alpha: 2 (default), 4, 6 or 8",
                 [&](std::string_view text) {
                   options.smoothness =
                       static_cast<int>(parse_unsigned(text, "--smoothness", 2, 8));
                 });
  command.flag("--allow-long", "Do work on a point set however long it is estimated to take",
               options.allow_long);
}

struct SearchSettings {
  std::uint64_t points = 0;
  std::size_t dimension = 0;
  KorobovCriterion criterion = KorobovCriterion::p_alpha;
  PointSetOptions options;
  OutputFlags output;
  int threads = 0;
};

/// Returns the spec of the lattice that it finds.
using Finder = std::string (*)(const LatticeSearch& search, KorobovCriterion criterion);

ExitCode run_search(SearchSettings& settings, Finder find) {
  PointSetOptions& options = settings.options;
  settings.output.check_writable();
  const Stopwatch stopwatch;
  options.stop = stop_on_signals();
  Report report;
  report.source =
      find({settings.points, settings.dimension, options.weights.value_or(ProductWeights{}),
            options.smoothness, options.allow_long, options.stop},
           settings.criterion);
  options.measures = {PointMeasure::p_alpha, PointMeasure::spectral};
  report.point_set_analysis = analyze_point_set(report.source, kDefaultSeed, options);
  std::vector<std::string> words = point_set_arguments(options);
  words.insert(words.begin(), {"rngscope", "analyze", report.source});
  for (std::string& word : words) word = shell_quote(word);
  report.command = join(words, " ");
  report.version = version();
  report.interrupted = report.point_set_analysis->interrupted;
  report.verdict = report.interrupted ? Verdict::inconclusive : Verdict::pass;
  report.seconds = stopwatch.seconds();
  return settings.output.write(report);
}

Command lattice_search_command(Command command, const std::shared_ptr<SearchSettings>& settings,
                               Finder find) {
  command.run = [settings, find] { return run_search(*settings, find); };
  command.option("--points", "N", "Number of points", [settings](std::string_view text) {
    settings->points = parse_unsigned(text, "--points", 2, kMaxSearchPoints);
  });
  command.arguments.back().required = true;
  command.option("--dimensions", "S", "Number of coordinates", [settings](std::string_view text) {
    settings->dimension = parse_unsigned(text, "--dimensions", 1, kMaxPointDimension);
  });
  command.arguments.back().required = true;
  add_merit_flags(command, settings->options);
  add_threads_flag(command, settings->threads);
  add_output_flags(command, settings->output);
  return command;
}

Command korobov_command() {
  const auto settings = std::make_shared<SearchSettings>();
  Command command = lattice_search_command(
      {.name = "korobov",
       .summary = "Find the best multiplier of a Korobov lattice",
       .example = "rngscope search korobov --points 1021 --dimensions 5 --weights j^-2"},
      settings, [](const LatticeSearch& search, KorobovCriterion criterion) {
        return fmt::format("korobov:n={},a={},s={}", search.n, search_korobov(search, criterion),
                           search.dimension);
      });
  command.option("--criterion", "NAME", "p-alpha (default) or spectral",
                 [settings](std::string_view name) {
                   const std::vector<std::string> known{"p-alpha", "spectral"};
                   if (name != known[0] && name != known[1])
                     refuse_unknown("criterion", name, known);
                   settings->criterion =
                       name == known[0] ? KorobovCriterion::p_alpha : KorobovCriterion::spectral;
                 });
  return command;
}

Command cbc_command() {
  return lattice_search_command(
      {.name = "cbc",
       .summary = "Build a rank-1 lattice component by component",
       .example = "rngscope search cbc --points 2^16 --dimensions 20 --weights j^-2"},
      std::make_shared<SearchSettings>(), [](const LatticeSearch& search, KorobovCriterion) {
        const LatticeRule rule = construct_component_by_component(search);
        return fmt::format("lattice:n={},z={}", rule.n, fmt::join(rule.z, "/"));
      });
}

}  // namespace

void add_point_set_flags(Command& command, PointSetOptions& options) {
  command.option("--coordinates", "LIST", "Coordinates of a point set to analyse, from 1: 3/7/11",
                 [&](std::string_view text) {
                   options.coordinates =
                       parse_unsigned_list(text, "--coordinates", 1, kMaxPointDimension);
                 });
  command.option("--measures", "LIST",
                 "Only these of l2/star/t-value/p-alpha/spectral/projections/convergence",
                 [&](std::string_view text) {
                   for (const auto name : split(text, '/')) {
                     options.measures.push_back(parse_point_measure(name));
                   }
                 });
  command.option(
      "--variation", "V", "Variation of an integrand, for the Koksma-Hlawka bound",
      [&](std::string_view text) { options.variation = parse_real(text, "--variation"); });
  command.option("--partition", "LIST",
                 "Check the cut into 2^k1 x 2^k2... boxes, given as k1/k2; may be repeated",
                 [&](std::string_view text) {
                   const auto digits = parse_unsigned_list(text, "--partition", 0, 64);
                   options.partitions.emplace_back(digits.begin(), digits.end());
                 });
  command.arguments.back().repeatable = true;
  add_merit_flags(command, options);
}

std::vector<std::string> point_set_arguments(const PointSetOptions& options) {
  std::vector<std::string> words;
  const auto add_list = [&](const char* flag, const auto& values) {
    if (!values.empty())
      words.insert(words.end(), {flag, fmt::format("{}", fmt::join(values, "/"))});
  };
  std::vector<std::string_view> measures(options.measures.size());
  std::ranges::transform(options.measures, measures.begin(), point_measure_name);
  add_list("--coordinates", options.coordinates);
  add_list("--measures", measures);
  for (const auto& digits : options.partitions) add_list("--partition", digits);
  if (options.weights) words.insert(words.end(), {"--weights", options.weights->text()});
  if (options.smoothness != PointSetOptions{}.smoothness) {
    words.insert(words.end(), {"--smoothness", std::to_string(options.smoothness)});
  }
  if (options.variation) {
    words.insert(words.end(), {"--variation", fmt::format("{}", *options.variation)});
  }
  if (options.allow_long) words.emplace_back("--allow-long");
  return words;
}

std::vector<Command> point_set_search_commands() { return {korobov_command(), cbc_command()}; }

}  // namespace rngscope::cli
