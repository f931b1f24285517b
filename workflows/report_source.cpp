#include "rngscope/workflows/report_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "rngscope/core/error.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/core/version.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/workflows/analyze.hpp"
#include "rngscope/workflows/streams.hpp"
#include "rngscope/workflows/validate.hpp"

namespace rngscope {
namespace {

/// Unless a limit says otherwise, a companion reads a quarter of what the battery did, within
/// these.
constexpr std::uint64_t kFewestCompanionBytes = 16 * kMiB;
constexpr std::uint64_t kMostCompanionBytes = 2 * kGiB;

/// Left to itself, the test of streams takes as many seeds as the machine has time for. A gate
/// needs the same results on every machine.
constexpr std::size_t kSeedsOfAGenerator = 4096;
constexpr std::size_t kSeedsOfACommand = 64;

/// A run that judges the source besides the battery, from a fresh start.
struct Companion {
  const char* name;
  Report (*run)(const SourceRequest&, const RunOptions&);
};

bool is_file(const std::string& spec) { return Spec::name_of(spec).starts_with("file"); }

Report test_fixed_streams(const SourceRequest& request, const RunOptions& options) {
  const std::size_t seeds = is_data_source(request.spec) ? kSeedsOfACommand : kSeedsOfAGenerator;
  Report report =
      test_planned_streams(request, plan_streams(request, {.seeds = seeds, .run = options}));
  for (std::string& note : report.notes) note.insert(0, "`rngscope streams`: ");
  return report;
}

/// Beside the battery's families, the twenty or so models count as one.
Report validate_as_one_family(const SourceRequest& request, const RunOptions& options) {
  Report report = validate_source(request, options);
  for (TestResult& result : report.results) {
    if (result.family != "samplers") result.family = "models";
  }
  return report;
}

std::vector<Companion> companions_of(const SourceRequest& request, const ReportOptions& options) {
  std::vector<Companion> companions;
  if (!options.battery.run.only.empty() || !can_reopen(request.spec)) return companions;
  if (options.streams && can_test_streams(request)) {
    companions.push_back({"streams", test_fixed_streams});
  }
  if (options.validation) companions.push_back({"validation", validate_as_one_family});
  return companions;
}

void absorb(Report part, Report& whole) {
  std::ranges::move(part.results, std::back_inserter(whole.results));
  for (std::string& note : part.notes) {
    if (std::ranges::count(whole.notes, note) == 0) whole.notes.push_back(std::move(note));
  }
  if (part.generator_analysis) whole.generator_analysis = std::move(part.generator_analysis);
  if (part.point_set_analysis) whole.point_set_analysis = std::move(part.point_set_analysis);
  if (part.validation) whole.validation = std::move(part.validation);
}

Stop stop_of(const ReportOptions& options) {
  const Stop& stop = options.battery.run.stop;
  return options.max_seconds ? stop.after(*options.max_seconds) : stop;
}

Report report_point_set(SourceRequest request, const ReportOptions& options) {
  const Stopwatch watch;
  RunOptions run = options.battery.run;
  request.stop = run.stop = stop_of(options);
  Report report{
      .source = request.spec, .version = std::string{version()}, .verdict = Verdict::pass};
  require_usable(request);
  // The analysis is all that there is to say of a set that cannot be validated.
  if (options.validation) {
    try {
      report = validate_as_one_family(request, run);
    } catch (const Error& error) {
      report.notes.push_back(fmt::format("No model was run: {}.", error.what()));
    }
  }
  absorb(analyze_source(request), report);
  report.interrupted = run.stop.interrupted();
  report.seconds = watch.seconds();
  return report;
}

void run_companions(std::span<const Companion> companions, SourceRequest request, RunOptions run,
                    std::optional<double> seconds_each, Report& report) {
  const Stop overall = run.stop;
  std::vector<std::string> shares{fmt::format("the battery read {}", format_bytes(report.bytes))};
  for (const Companion& companion : companions) {
    if (overall.interrupted()) return;
    request.stop = run.stop = seconds_each ? overall.after(*seconds_each) : overall;
    Report part = companion.run(request, run);
    shares.push_back(fmt::format("the {} {}", companion.name, format_bytes(part.bytes)));
    absorb(std::move(part), report);
  }
  report.notes.push_back(
      fmt::format("Each from a fresh start, {}; the battery has half of the false-alarm rate.",
                  join(shares, ", ")));
}

}  // namespace

Report report_source(const SourceRequest& request, const ReportOptions& options, Source& opened) {
  const Stopwatch watch;
  const RunOptions& whole = options.battery.run;
  const std::vector<Companion> companions = companions_of(request, options);
  SourceRequest timed = request;
  timed.stop = stop_of(options);
  Report analysis;
  if (options.analysis && can_analyze(request.spec)) analysis = analyze_source(timed);

  // The battery has half of the false-alarm rate and of the time, and its companions the rest.
  BatteryOptions battery = options.battery;
  battery.run.stop = timed.stop;
  if (!companions.empty()) {
    battery.run.alpha /= 2;
    if (options.max_seconds) battery.run.stop = timed.stop.after(*options.max_seconds / 2);
    // The limit on a file says how much of it to look at, and the companions look at no more.
    if (whole.max_bytes && options.divide_bytes && !is_file(request.spec)) {
      battery.run.max_bytes = (*whole.max_bytes + 1) / 2;
    }
  }
  Report report = run_battery(opened, battery);
  report.source = request.spec;
  absorb(std::move(analysis), report);

  if (!companions.empty() && report.verdict != Verdict::inconclusive) {
    const double share = 0.5 / static_cast<double>(companions.size());
    RunOptions run = whole;
    run.stop = timed.stop;
    run.alpha *= share;
    run.max_bytes = std::min(whole.max_bytes ? (*whole.max_bytes + 3) / 4
                                             : std::max(report.bytes / 4, kFewestCompanionBytes),
                             kMostCompanionBytes);
    std::optional<double> seconds_each = options.max_seconds;
    if (seconds_each) *seconds_each *= share;
    run_companions(companions, request, run, seconds_each, report);
    report.interrupted = whole.stop.interrupted();
    report.verdict = verdict_of(report);
  }
  report.alpha = whole.alpha;
  report.seconds = watch.seconds();
  return report;
}

Report report_source(const SourceRequest& request, const ReportOptions& options) {
  if (is_point_set(request.spec)) return report_point_set(request, options);
  SourceRequest timed = request;
  timed.stop = stop_of(options);
  return report_source(request, options, *open_source(timed));
}

bool can_reopen(const std::string& spec) {
  if (Spec::name_of(spec).starts_with("stdin")) return false;
  if (!is_file(spec)) return true;
  std::error_code ignored;
  const auto status = std::filesystem::status(spec.substr(spec.find(':') + 1), ignored);
  return !is_fifo(status) && !is_socket(status);
}

void require_usable(const SourceRequest& request) {
  if (is_point_set(request.spec)) {
    static_cast<void>(read_point_set(request.spec, request.seed));
  } else if (can_reopen(request.spec)) {
    static_cast<void>(open_source(request));
  }
}

}  // namespace rngscope
