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
  field("unit", fit.unit, kOmitEmpty);
  field("duplicates", fit.duplicates);
  field("compared_for_duplicates", fit.compared_for_duplicates);
  field("implied_bits", fit.implied_bits);
  field("law_bits", fit.law_bits);
  field("reference_count", fit.reference_count);
  field("causes", fit.causes, kOmitEmpty);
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
  Series expected{.label = fit.reference_count ? "reference" : "law", .mark = Mark::line_and_dots};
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

Cell number_cell(const std::optional<double>& value) {
  return {value ? fmt::format("{:.6g}", *value) : "-"};
}

Table fit_table(const Fit& fit) {
  const std::string unit = fit.unit.empty() ? "value" : fit.unit;
  Table table{
      .columns = {{""}, {"Sample", true}, {fit.reference_count ? "Reference" : "Law", true}}};
  auto& rows = table.rows;
  rows.push_back({{static_cast<char>(std::toupper(unit[0])) + unit.substr(1) + "s"},
                  {std::to_string(fit.count)},
                  {fit.reference_count ? std::to_string(*fit.reference_count) : ""}});
  if (!fit.reference_count) {
    rows.push_back({{fmt::format("Impossible {}s", unit)},
                    {std::to_string(fit.impossible), fit.impossible > 0 ? Tone::bad : Tone::plain},
                    {"0"}});
  }
  if (fit.unit.empty()) {
    rows.push_back({{"Mean"}, number_cell(fit.mean.observed), number_cell(fit.mean.expected)});
    rows.push_back(
        {{"Variance"}, number_cell(fit.variance.observed), number_cell(fit.variance.expected)});
  }
  if (!fit.rounding.empty()) rows.push_back({{"Rounding allowed for"}, {fit.rounding}, {}});
  if (fit.resolution_bits) rows.push_back({{"Effective resolution"}, {resolution_text(fit)}, {}});
  if (fit.duplicates) rows.push_back({{"Duplicates"}, {std::to_string(*fit.duplicates)}, {}});
  if (fit.law_bits && fit.implied_bits) {
    rows.push_back({{"Random bits"},
                    {fmt::format("about {:.1f}", *fit.implied_bits)},
                    {fmt::format("{:.1f}", *fit.law_bits)}});
  }
  return table;
}

void describe_fit(const Report& report, std::vector<Section>& sections) {
  if (!report.fit) return;
  const Fit& fit = *report.fit;
  Section causes{"Likely cause"};
  for (const std::string& cause : fit.causes) causes.blocks.emplace_back(Paragraph{cause});
  sections.push_back(std::move(causes));
  Section section{.title = "Fit to " + fit.law, .blocks = {fit_table(fit)}};
  if (!fit.histogram.empty()) section.blocks.emplace_back(histogram_plot(fit));
  sections.push_back(std::move(section));
}

}  // namespace

const Part kFitPart{kFitFields, kFitFields, describe_fit};

}  // namespace rngscope
