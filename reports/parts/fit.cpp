#include <fmt/core.h>

#include <cmath>

#include "rngscope/reports/json_record.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

void json_fields(RecordOf<FitBin> auto& bin, const auto& field) {
  field("low", bin.low);
  field("high", bin.high);
  field("observed", bin.observed);
  field("expected", bin.expected);
}

void json_fields(RecordOf<Fit> auto& fit, const auto& field) {
  field("law", fit.law);
  field("count", fit.count);
  field("analysed", fit.analysed);
  field("impossible", fit.impossible);
  field("rounding", fit.rounding);
  field("mean", fit.mean.observed);
  field("law_mean", fit.mean.expected);
  field("variance", fit.variance.observed);
  field("law_variance", fit.variance.expected);
  field("resolution_bits", fit.resolution_bits);
  field("resolution_is_lower_bound", fit.resolution_is_lower_bound);
  field("histogram", fit.histogram);
}

namespace {

constexpr auto kFitFields = [](auto& report, const auto& field) { field("fit", report.fit); };

std::string resolution_text(const Fit& fit) {
  return fit.resolution_is_lower_bound
             ? fmt::format("at least {:.0f} bits", std::floor(*fit.resolution_bits))
             : fmt::format("{:.3g} bits", *fit.resolution_bits);
}

Plot histogram_plot(const Fit& fit) {
  Series observed{.label = "sample", .mark = Mark::bars};
  Series expected{.label = "law", .mark = Mark::line_and_dots};
  for (const FitBin& bin : fit.histogram) {
    const double half_width = (bin.high - bin.low) / 2;
    observed.points.push_back({bin.low + half_width, bin.observed, half_width});
    expected.points.push_back({bin.low + half_width, bin.expected});
  }
  return {.title = "Sample against " + fit.law,
          .caption = "The bars should reach the line. The far tails are left out.",
          .x = {.label = "value"},
          .y = {.label = "share of values", .min = 0},
          .series = {std::move(observed), std::move(expected)}};
}

void describe_fit(const Report& report, std::vector<Section>& sections) {
  if (!report.fit) return;
  const Fit& fit = *report.fit;
  const auto number = [](const std::optional<double>& value) {
    return Cell{value ? fmt::format("{:.6g}", *value) : "-"};
  };
  Table table{
      .columns = {{""}, {"Sample", true}, {"Law", true}},
      .rows = {{{"Values"}, {std::to_string(fit.count)}, {}},
               {{"Impossible values"},
                {std::to_string(fit.impossible), fit.impossible > 0 ? Tone::bad : Tone::plain},
                {"0"}},
               {{"Mean"}, number(fit.mean.observed), number(fit.mean.expected)},
               {{"Variance"}, number(fit.variance.observed), number(fit.variance.expected)}}};
  if (!fit.rounding.empty()) table.rows.push_back({{"Rounding allowed for"}, {fit.rounding}, {}});
  if (fit.resolution_bits) {
    table.rows.push_back({{"Effective resolution"}, {resolution_text(fit)}, {}});
  }
  Section section{.title = "Fit to " + fit.law, .blocks = {std::move(table)}};
  if (!fit.histogram.empty()) section.blocks.emplace_back(histogram_plot(fit));
  sections.push_back(std::move(section));
}

}  // namespace

const Part kFitPart{kFitFields, kFitFields, describe_fit};

}  // namespace rngscope
