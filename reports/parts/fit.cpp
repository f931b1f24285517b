#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {
namespace {

void put(Json& object, const char* key, const std::optional<double>& value) {
  if (value) object[key] = *value;
}

std::optional<double> get(const Json& object, const char* key) {
  return object.contains(key) ? std::optional{object.at(key).get<double>()} : std::nullopt;
}

void write_fit(const Report& report, Json& object) {
  if (!report.fit) return;
  const Fit& fit = *report.fit;
  Json json{{"law", fit.law},
            {"count", fit.count},
            {"analysed", fit.analysed},
            {"impossible", fit.impossible},
            {"rounding", fit.rounding}};
  put(json, "mean", fit.mean.observed);
  put(json, "law_mean", fit.mean.expected);
  put(json, "variance", fit.variance.observed);
  put(json, "law_variance", fit.variance.expected);
  put(json, "resolution_bits", fit.resolution_bits);
  json["resolution_is_lower_bound"] = fit.resolution_is_lower_bound;
  Json& bins = json["histogram"] = Json::array();
  for (const FitBin& bin : fit.histogram) {
    bins.push_back({{"low", bin.low},
                    {"high", bin.high},
                    {"observed", bin.observed},
                    {"expected", bin.expected}});
  }
  object["fit"] = std::move(json);
}

void read_fit(const Json& object, Report& report) {
  if (!object.contains("fit")) return;
  const Json& json = object.at("fit");
  Fit fit{.law = json.at("law").get<std::string>(),
          .count = json_count(json, "count"),
          .analysed = json_count(json, "analysed"),
          .impossible = json_count(json, "impossible"),
          .mean = {get(json, "mean"), get(json, "law_mean")},
          .variance = {get(json, "variance"), get(json, "law_variance")},
          .rounding = json.at("rounding").get<std::string>(),
          .resolution_bits = get(json, "resolution_bits"),
          .resolution_is_lower_bound = json.at("resolution_is_lower_bound").get<bool>()};
  for (const Json& bin : json_list(json, "histogram")) {
    fit.histogram.push_back(
        {bin.at("low"), bin.at("high"), bin.at("observed"), bin.at("expected")});
  }
  report.fit = std::move(fit);
}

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

const Part kFitPart{.write = write_fit, .read = read_fit, .describe = describe_fit};

}  // namespace rngscope
