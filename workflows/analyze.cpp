#include "rngscope/workflows/analyze.hpp"

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/registry.hpp"

namespace rngscope {
namespace {

void add_point_set(const SourceRequest& request, const AnalyzeOptions& given, Report& report) {
  if (!given.generator.indices.empty()) {
    refuse("--indices is for generators; choose a point set's coordinates with --coordinates");
  }
  PointSetOptions options = given.point_set;
  options.stop = request.stop;
  if (const auto t = given.generator.dimensions) options.spectral_dimensions = static_cast<int>(*t);
  const PointSetRecipe recipe = read_point_set(request.spec, request.seed);
  const PointSetPtr set = randomize(recipe.points, recipe.randomization, request.seed);
  if (set->info().seeded) report.seed = request.seed;
  report.point_set_analysis = analyze_point_set(set, options, recipe.parameter_file);
}

void add_generator(const SourceRequest& request, const AnalyzeOptions& given, Report& report) {
  if (!given.point_set.coordinates.empty()) {
    refuse("--coordinates is for point sets; choose a generator's outputs with --indices, from 0");
  }
  GeneratorAnalysisOptions options = given.generator;
  options.stop = request.stop;
  const auto generator = make_generator(request.spec, request.seed);
  report.seed = generator->seed();
  report.generator_analysis = analyze_generator(*generator, options);
}

[[noreturn]] void refuse_name(const std::string& spec) {
  std::vector<std::string> names = generator_names();
  for (const CatalogEntry& entry : point_set_catalog()) names.push_back(entry.name);
  refuse_unknown("generator or point set", Spec::name_of(spec), names,
                 "`rngscope list` shows them all");
}

}  // namespace

bool can_analyze(std::string_view spec) {
  if (!is_generator(spec)) return is_point_set(spec);
  return is_within_analysis_limits(*make_generator(spec, kDefaultSeed));
}

Report analyze_source(const SourceRequest& request, const AnalyzeOptions& options) {
  const Stopwatch stopwatch;
  Report report{.source = request.spec, .version = std::string{version()}};
  if (is_generator(request.spec)) {
    add_generator(request, options, report);
  } else if (is_point_set(request.spec)) {
    add_point_set(request, options, report);
  } else if (is_data_source(request.spec) || Spec::name_of(request.spec) == "plugin") {
    report.generator_analysis = {
        .family = "unknown",
        .scope = {"An outside source has no parameters to analyse. Judge its output with `rngscope "
                  "test`, or look for a recurrence in it with `rngscope identify`."}};
  } else {
    refuse_name(request.spec);
  }
  report.interrupted = request.stop.interrupted();
  if (request.stop.requested()) {
    report.notes.emplace_back("The analysis was stopped early, so figures may be missing.");
  }
  report.verdict = request.stop.requested() ? Verdict::inconclusive : Verdict::pass;
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace rngscope
