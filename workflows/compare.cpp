#include "rngscope/workflows/compare.hpp"

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/generators/inputs/reals.hpp"
#include "rngscope/reports/saved.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMaxSources = 256;
constexpr std::string_view kSavedPrefix = "report:";

/// The reports in a saved file; nothing if the spec is a source to run.
std::optional<std::vector<Report>> saved_reports(const std::string& spec) {
  const bool prefixed = spec.starts_with(kSavedPrefix);
  if (!prefixed && (!spec.ends_with(".json") || is_data_source(spec))) return std::nullopt;
  SavedResult saved = load_saved(spec.substr(prefixed ? kSavedPrefix.size() : 0));
  if (auto* report = std::get_if<Report>(&saved)) return std::vector{std::move(*report)};
  if (auto* comparison = std::get_if<Comparison>(&saved)) return std::move(comparison->sources);
  std::vector<Report> reports;
  for (GateEntry& entry : std::get<GateReport>(saved).entries)
    reports.push_back(std::move(entry.report));
  return reports;
}

}  // namespace

Comparison compare_sources(std::vector<SourceRequest> requests, ReportOptions options) {
  if (requests.size() > kMaxSources) {
    refuse("{} sources are too many to compare; the limit is {}, and a campaign takes more",
           requests.size(), kMaxSources);
  }
  const auto from_stdin = [](const SourceRequest& r) {
    return Spec::name_of(r.spec).starts_with("stdin");
  };
  if (std::ranges::count_if(requests, from_stdin) > 1) {
    refuse("standard input can be read only once; give the other sources as file: or exec:");
  }
  // --bits, --range and --column are for the data among the sources, if there is any.
  const bool has_data = std::ranges::any_of(requests, is_data_source, &SourceRequest::spec);
  std::vector<std::optional<std::vector<Report>>> saved;
  for (SourceRequest& request : requests) {
    if (has_data && !is_data_source(request.spec)) {
      request.range.reset();
      request.column.reset();
    }
    saved.push_back(saved_reports(request.spec));
    if (!saved.back()) require_usable(request);
  }
  const auto runs = std::ranges::count(saved, false, [](const auto& s) { return s.has_value(); });

  RunOptions& run = options.battery.run;
  run.keep_going = true;
  options.divide_bytes = false;
  if (options.max_seconds && runs > 0) *options.max_seconds /= static_cast<double>(runs);
  if (options.battery.battery == Battery::deep && !run.max_bytes && !options.max_seconds) {
    refuse("the deep battery never ends on a good source; add --max-bytes or --max-time");
  }
  Comparison comparison{.budget = run.max_bytes};
  for (std::size_t i = 0; i < requests.size(); ++i) {
    if (saved[i]) {
      std::ranges::move(*saved[i], std::back_inserter(comparison.sources));
    } else if (run.stop.interrupted()) {
      comparison.sources.push_back(
          {.source = requests[i].spec, .alpha = run.alpha, .interrupted = true});
    } else {
      comparison.sources.push_back(report_source(requests[i], options));
      // Without a limit, the battery's own is the most that any source was read.
      const Report& report = comparison.sources.back();
      const std::uint64_t bytes = report.point_set_analysis ? 0 : report.bytes;
      if (!run.max_bytes && bytes > comparison.budget.value_or(0)) comparison.budget = bytes;
    }
  }
  return comparison;
}

}  // namespace rngscope
