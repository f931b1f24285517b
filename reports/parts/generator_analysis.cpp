#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "rngscope/core/refuse.hpp"
#include "rngscope/reports/parts/generator_sections.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {
namespace {

constexpr const char* kKey = "recurrence";
constexpr std::array<std::string_view, 4> kClaims{"exact", "divides", "multiple-of", "unknown"};

Json period_object(const PeriodAnalysis& period) {
  Json object{{"claim", kClaims[static_cast<std::size_t>(period.claim)]}};
  if (period.claim != PeriodClaim::unknown) {
    object["value"] = period.value;
    object["log2"] = period.log2;
  }
  if (period.maximal) object["maximal"] = *period.maximal;
  object["conditions"] = Json::array();
  for (const auto& [text, holds] : period.conditions) {
    object["conditions"].push_back({{"text", text}, {"holds", holds}});
  }
  object["remarks"] = period.remarks;
  if (const auto& walk = period.walk) {
    object["walk"] = {
        {"algorithm", walk->algorithm}, {"tail", walk->tail}, {"cycle", walk->length}};
  }
  return object;
}

PeriodAnalysis read_period(const Json& object) {
  PeriodAnalysis period{.claim = json_choice<PeriodClaim>(object, "claim", kClaims),
                        .value = object.value("value", ""),
                        .log2 = object.value("log2", 0.0),
                        .remarks = object.at("remarks")};
  if (object.contains("maximal")) period.maximal = object["maximal"].get<bool>();
  for (const Json& condition : json_list(object, "conditions")) {
    period.conditions.push_back({condition.at("text"), condition.at("holds")});
  }
  if (object.contains("walk")) {
    const Json& walk = object["walk"];
    period.walk = {walk.at("algorithm"), json_count(walk, "tail"), json_count(walk, "cycle")};
  }
  return period;
}

Json figure_list(const std::vector<SpectralFigure>& figures) {
  Json list = Json::array();
  for (const SpectralFigure& figure : figures) {
    Json row{{"t", figure.vector.size()},
             {"nu2", figure.nu2},
             {"merit", std::pow(10, figure.log10_merit)},
             {"log10_merit", figure.log10_merit},
             {"spacing", std::pow(10, figure.log10_spacing)},
             {"log10_spacing", figure.log10_spacing},
             {"planes", figure.planes},
             {"vector", figure.vector}};
    for (const std::uint64_t index : figure.indices) row["indices"].push_back(index);
    list.push_back(std::move(row));
  }
  return list;
}

std::vector<SpectralFigure> read_figures(const Json& list) {
  std::vector<SpectralFigure> figures;
  figures.reserve(list.size());
  for (const Json& row : list) {
    figures.push_back({.indices = row.value("indices", std::vector<std::uint64_t>{}),
                       .vector = row.at("vector"),
                       .nu2 = row.at("nu2"),
                       .log10_spacing = row.at("log10_spacing"),
                       .log10_merit = row.at("log10_merit"),
                       .planes = row.at("planes")});
  }
  return figures;
}

Json equidistribution_object(const Equidistribution& figures) {
  return {{"degree", figures.degree},
          {"k", figures.k},
          {"total_defect", figures.total_defect(figures.k)},
          {"gaps", figures.gaps(figures.k)},
          {"maximally_equidistributed", figures.total_defect(figures.k) == 0},
          {"k_low_bits", figures.k_low_bits},
          {"total_defect_low_bits", figures.total_defect(figures.k_low_bits)},
          {"weight", figures.weight},
          {"polynomial", figures.polynomial}};
}

Equidistribution read_equidistribution(const Json& object) {
  Equidistribution figures{.degree = json_count(object, "degree"),
                           .weight = json_count(object, "weight"),
                           .polynomial = object.at("polynomial"),
                           .k = object.at("k"),
                           .k_low_bits = object.at("k_low_bits")};
  if (figures.k.size() != figures.k_low_bits.size()) {
    refuse("equidistribution.k and k_low_bits differ in length");
  }
  return figures;
}

void write(const Report& report, Json& object) {
  if (!report.generator_analysis) return;
  const GeneratorAnalysis& analysis = *report.generator_analysis;
  object[kKey] = {{"family", analysis.family}, {"scope", analysis.scope}};
  if (analysis.period) object["period"] = period_object(*analysis.period);
  if (const auto& spectral = analysis.spectral) {
    object["spectral"] = figure_list(spectral->figures);
    Json lattice{{"modulus", spectral->modulus}, {"order", spectral->order}};
    if (!spectral->figures.empty()) {
      lattice["min_merit"] = std::pow(10, worst_figure(*spectral).log10_merit);
    }
    lattice["projections_searched"] = spectral->projections_searched;
    lattice["worst_projections"] = figure_list(spectral->worst_projections);
    object["lattice"] = std::move(lattice);
  }
  if (analysis.equidistribution) {
    object["equidistribution"] = equidistribution_object(*analysis.equidistribution);
  }
}

void read(const Json& object, Report& report) {
  if (!object.contains(kKey)) return;
  GeneratorAnalysis analysis{.family = object[kKey].at("family"),
                             .scope = object[kKey].at("scope")};
  if (object.contains("period")) analysis.period = read_period(object["period"]);
  if (object.contains("lattice")) {
    const Json& lattice = object["lattice"];
    analysis.spectral = {
        .modulus = lattice.at("modulus"),
        .order = json_count(lattice, "order"),
        .figures = read_figures(json_list(object, "spectral")),
        .projections_searched = json_count(lattice, "projections_searched"),
        .worst_projections = read_figures(json_list(lattice, "worst_projections"))};
  }
  if (object.contains("equidistribution")) {
    analysis.equidistribution = read_equidistribution(object["equidistribution"]);
  }
  report.generator_analysis = std::move(analysis);
}

void describe(const Report& report, std::vector<Section>& sections) {
  if (report.generator_analysis) add_generator_sections(*report.generator_analysis, sections);
}

void merits(const Report& report, std::vector<Merit>& list) {
  if (report.generator_analysis) add_generator_merits(*report.generator_analysis, list);
}

}  // namespace

const Part kGeneratorAnalysisPart{write, read, describe, merits};

}  // namespace rngscope
