#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "rngscope/reports/describe.hpp"
#include "rngscope/reports/figures/figures.hpp"

namespace rngscope {
namespace {

// Evidence is -log10 p. Its scale is logarithmic, so that chance, the threshold and a gross
// failure all show on one axis.
constexpr double kWeakestEvidence = 0.1;
constexpr double kStrongestEvidence = 1000;
/// Among some hundreds of cells, chance alone gives this much.
constexpr double kChanceEvidence = 2;
constexpr std::size_t kFewestQuantiles = 8;

double evidence(double log10_p) {
  return std::clamp(-log10_p, kWeakestEvidence, kStrongestEvidence);
}

Axis evidence_axis(std::string label = {}) {
  return {std::move(label), Scale::logarithmic, kWeakestEvidence, kStrongestEvidence};
}

struct FamilyTrace {
  std::map<std::uint64_t, double> log10_p;  ///< The smallest, by bytes read.
  const TestResult* worst = nullptr;
};

FamilyTrace trace_of(const Report& report, const std::string& family) {
  FamilyTrace trace;
  for (const TestResult& result : report.results) {
    if (family_of(result) != family || result.verdict == Status::skipped) continue;
    if (!result.not_judged.empty()) continue;
    if (trace.worst == nullptr || result.log10_p < trace.worst->log10_p) trace.worst = &result;
    for (const auto& [bytes, log10_p] : result.history) {
      trace.log10_p[bytes] = std::min(trace.log10_p[bytes], log10_p);
    }
  }
  return trace;
}

/// The families that have no line against bytes, as bars.
std::optional<Plot> single_look_plot(const Report& report) {
  Plot plot{.title = "Families judged once",
            .caption = "The strongest evidence in each family; a dot marks its threshold.",
            .x = evidence_axis("\u2212log10 p"),
            .series = {{.mark = Mark::bars},
                       {.mark = Mark::bars, .tone = Tone::bad},
                       {.mark = Mark::dots, .tone = Tone::muted}}};
  for (const FamilyOutcome& outcome : family_outcomes(report)) {
    const FamilyTrace trace = trace_of(report, outcome.family);
    if (outcome.repeated || trace.worst == nullptr) continue;
    const auto row = static_cast<double>(plot.y.categories.size());
    plot.y.categories.push_back(outcome.family);
    plot.series[outcome.status == Status::fail ? 1 : 0].points.push_back(
        {evidence(trace.worst->log10_p), row});
    plot.series[2].points.push_back({evidence(trace.worst->log10_threshold), row});
  }
  return plot.y.categories.empty() ? std::nullopt : std::optional{plot};
}

std::optional<Plot> quantile_plot(const Report& report) {
  std::vector<std::pair<double, bool>> judged;
  for (const TestResult& result : report.results) {
    if (result.verdict == Status::skipped || !result.not_judged.empty()) continue;
    judged.emplace_back(result.judged_p(), result.verdict == Status::fail);
  }
  if (judged.size() < kFewestQuantiles) return std::nullopt;
  std::ranges::sort(judged);
  Plot plot{.title = "QQ plot of the p-values",
            .caption =
                "A good source stays near the diagonal, or above it where statistics are "
                "discrete. Dots along the bottom are failures.",
            .x = {.label = "uniform quantile", .min = 0, .max = 1},
            .y = {.label = "p-value", .min = 0, .max = 1},
            .series = {{.mark = Mark::dashed_line, .points = {{0, 0}, {1, 1}}, .tone = Tone::muted},
                       {.mark = Mark::dots},
                       {.mark = Mark::dots, .tone = Tone::bad}}};
  for (std::size_t i = 0; i < judged.size(); ++i) {
    const double quantile = (static_cast<double>(i) + 0.5) / static_cast<double>(judged.size());
    plot.series[judged[i].second ? 2 : 1].points.push_back({quantile, judged[i].first});
  }
  return plot;
}

HeatMap bit_map(const Report& report) {
  HeatMap map{.title = "Evidence against each bit",
              .caption =
                  "Bit 0, the lowest, is on the right. Grey is chance, amber is growing "
                  "evidence, and red is past the failing threshold."};
  std::size_t bits = 0;
  for (const BitEvidence& row : report.bit_evidence) bits = std::max(bits, row.log10_p.size());
  for (std::size_t bit = bits; bit-- > 0;) map.columns.push_back(std::to_string(bit));
  double threshold = kChanceEvidence + 1;
  for (const TestResult& result : report.results) {
    threshold = std::max(threshold, -result.log10_threshold);
  }
  for (const auto& [test, log10_p] : report.bit_evidence) {
    map.rows.push_back(test);
    auto& values = map.values.emplace_back(bits, 0.0);
    for (std::size_t bit = 0; bit < log10_p.size(); ++bit) {
      values[bits - 1 - bit] =
          std::clamp((-log10_p[bit] - kChanceEvidence) / (threshold - kChanceEvidence), 0.0, 1.0);
    }
  }
  return map;
}

/// The families that some report looked at more than once.
std::vector<std::string> traced_families(std::span<const Report> reports) {
  std::vector<std::string> families;
  for (const Report& report : reports) {
    for (const TestResult& result : report.results) {
      if (result.history.size() > 1 && std::ranges::count(families, family_of(result)) == 0) {
        families.push_back(family_of(result));
      }
    }
  }
  return families;
}

Plot family_plot(std::span<const Report> reports, const std::string& family) {
  Plot plot{.title = family, .x = {.scale = Scale::bytes}, .y = evidence_axis(), .small = true};
  Series threshold{.mark = Mark::dashed_line, .tone = Tone::muted};
  double level = 0;
  double first = HUGE_VAL;
  double last = 0;
  for (const Report& report : reports) {
    const FamilyTrace trace = trace_of(report, family);
    Series& line = plot.series.emplace_back(Series{.mark = Mark::line_and_dots});
    if (trace.worst == nullptr) continue;
    if (reports.size() == 1 && trace.worst->verdict == Status::fail) line.tone = Tone::bad;
    level = std::max(level, evidence(trace.worst->log10_threshold));
    for (const auto& [bytes, log10_p] : trace.log10_p) {
      line.points.push_back({static_cast<double>(bytes), evidence(log10_p)});
      first = std::min(first, line.points.back().x);
      last = std::max(last, line.points.back().x);
    }
  }
  threshold.points = {{first, level}, {last, level}};
  plot.series.push_back(std::move(threshold));
  return plot;
}

}  // namespace

std::vector<Block> evidence_plots(std::span<const Report> reports,
                                  std::span<const std::string> names) {
  const std::vector<std::string> families = traced_families(reports);
  if (families.empty()) return {};
  std::vector<Block> blocks{Paragraph{
      "The strongest evidence in each family, as \u2212log10 p (cut off at 1000), against bytes "
      "read. "
      "The dashed line is the failing threshold. A flaw climbs with more data; chance stays low.",
      Tone::muted}};
  for (const std::string& family : families) blocks.emplace_back(family_plot(reports, family));
  const auto traced = [](const TestResult& result) { return result.history.size() > 1; };
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::ranges::none_of(reports[i].results, traced)) continue;
    std::get<Plot>(blocks[1]).series.at(i).label = names[i];
  }
  return blocks;
}

void add_report_figures(const Report& report, std::vector<Section>& sections) {
  Section by_family{"Evidence", Depth::summary, evidence_plots({&report, 1})};
  if (auto plot = single_look_plot(report)) by_family.blocks.emplace_back(std::move(*plot));
  if (auto plot = quantile_plot(report)) by_family.blocks.emplace_back(std::move(*plot));
  sections.push_back(std::move(by_family));
  if (!report.bit_evidence.empty()) {
    sections.push_back({"Weakness by bit position", Depth::summary, {bit_map(report)}});
  }
  const std::vector<Plot> scatter = scatter_plots(report);
  sections.push_back({"Pairs and triples", Depth::summary, {scatter.begin(), scatter.end()}});
}

}  // namespace rngscope
