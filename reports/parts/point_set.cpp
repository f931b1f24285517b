#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <nlohmann/json.hpp>
#include <type_traits>

#include "rngscope/reports/parts/part.hpp"
#include "rngscope/reports/parts/point_set_sections.hpp"

namespace rngscope {
namespace {

constexpr const char* kKey = "point_set";

template <class Value, class Plain>
concept Is = std::same_as<std::remove_const_t<Value>, Plain>;

// Each record names its JSON fields once, for both writing and reading.
void fields(Is<L2Discrepancy> auto& row, auto&& field) {
  field("name", row.name);
  field("value", row.value);
  field("random", row.random);
  field("shift_averaged", row.shift_averaged);
}
void fields(Is<StarDiscrepancy> auto& star, auto&& field) {
  field("lower", star.lower);
  field("upper", star.upper);
  field("exact", star.exact);
}
void fields(Is<NetPartition> auto& partition, auto&& field) {
  field("digits", partition.digits);
  field("equidistributed", partition.equidistributed);
}
void fields(Is<NetQuality> auto& net, auto&& field) {
  field("base", net.base);
  field("m", net.m);
  field("t", net.t);
  field("exact", net.exact);
  field("counted", net.counted);
  field("resolution", net.resolution);
  field("partitions", net.partitions);
}
void fields(Is<PAlphaMerit> auto& merit, auto&& field) {
  field("alpha", merit.alpha);
  field("weights", merit.weights);
  field("walsh", merit.walsh);
  field("value", merit.value);
}
void fields(Is<PointSpectralFigure> auto& figure, auto&& field) {
  field("t", figure.t);
  field("nu2", figure.nu2);
  field("merit", figure.merit);
}
void fields(Is<WorstProjection> auto& worst, auto&& field) {
  field("coordinates", worst.coordinates);
  field("criterion", worst.criterion);
  field("value", worst.value);
  field("higher_is_better", worst.higher_is_better);
  field("among", worst.among);
  field("sample", worst.sample);
}
void fields(Is<ConvergenceStep> auto& step, auto&& field) {
  field("n", step.points);
  field("centered", step.value);
  field("random", step.random);
}
void fields(Is<PointSetDefect> auto& defect, auto&& field) {
  field("kind", defect.kind);
  field("description", defect.description);
}
void fields(Is<RecordedMerit> auto& recorded, auto&& field) {
  field("figure", recorded.figure);
  field("value", recorded.value);
}
void fields(Is<PointSetAnalysis> auto& analysis, auto&& field) {
  field("description", analysis.description);
  field("n", analysis.points);
  field("s", analysis.dimension);
  field("coordinates", analysis.coordinates);
  field("generating_vector", analysis.generating_vector);
  field("defects", analysis.defects);
  field("omitted", analysis.omitted);
  field("interrupted", analysis.interrupted);
  field("l2", analysis.l2);
  field("star", analysis.star);
  field("variation", analysis.variation);
  field("net", analysis.net);
  field("p_alpha", analysis.p_alpha);
  field("recorded", analysis.recorded);
  field("spectral", analysis.spectral);
  field("convergence", analysis.convergence);
  field("projections", analysis.projections);
}

template <class Value>
concept Count = std::is_integral_v<Value> && !std::same_as<Value, bool>;
template <class Value>
concept Scalar = std::is_arithmetic_v<Value> || std::same_as<Value, std::string>;

/// An absent optional is null, and is left out of its record.
template <class Value>
Json encode(const Value& value) {
  if constexpr (Count<Value>) {
    return static_cast<std::uint64_t>(value);
  } else if constexpr (Scalar<Value>) {
    return value;
  } else if constexpr (requires { value.has_value(); }) {
    return value ? encode(*value) : Json{};
  } else if constexpr (requires { value.begin(); }) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(encode(item));
    return list;
  } else {
    Json record = Json::object();
    fields(value, [&](const char* key, const auto& member) {
      if (Json encoded = encode(member); !encoded.is_null()) record[key] = std::move(encoded);
    });
    return record;
  }
}

template <class Value>
void decode(const Json& json, Value& value) {
  if constexpr (Count<Value>) {
    // Only whole numbers: converting a large real would be undefined.
    value = static_cast<Value>(json.get_ref<const Json::number_unsigned_t&>());
  } else if constexpr (Scalar<Value>) {
    json.get_to(value);
  } else if constexpr (requires { value.has_value(); }) {
    decode(json, value.emplace());
  } else if constexpr (requires { value.begin(); }) {
    for (const Json& item : json.get_ref<const Json::array_t&>())
      decode(item, value.emplace_back());
  } else {
    fields(value, [&](const char* key, auto& member) {
      if (json.contains(key) || !requires { member.has_value(); }) decode(json.at(key), member);
    });
  }
}

void write(const Report& report, Json& object) {
  if (!report.point_set_analysis) return;
  const PointSetAnalysis& analysis = *report.point_set_analysis;
  for (const L2Discrepancy& row : analysis.l2) {
    if (row.value) object["discrepancy"][row.name] = *row.value;
  }
  if (const auto& star = analysis.star) {
    if (star->exact) {
      object["discrepancy"]["star"] = star->upper;
    } else {
      object["discrepancy"]["star_bounds"] = {star->lower, star->upper};
    }
    if (analysis.variation) object["koksma_hlawka"] = *analysis.variation * star->upper;
  }
  if (analysis.net && analysis.net->exact) object["t_value"] = analysis.net->t;
  if (analysis.p_alpha) object["p_alpha"] = analysis.p_alpha->value;
  if (!analysis.spectral.empty()) object["spectral"] = encode(analysis.spectral);
  object[kKey] = encode(analysis);
}

void read(const Json& object, Report& report) {
  if (object.contains(kKey)) decode(object.at(kKey), report.point_set_analysis);
}

void describe(const Report& report, std::vector<Section>& sections) {
  if (report.point_set_analysis) describe_point_set(*report.point_set_analysis, sections);
}

void list_merits(const Report& report, std::vector<Merit>& merits) {
  if (!report.point_set_analysis) return;
  const PointSetAnalysis& analysis = *report.point_set_analysis;
  const auto add = [&](std::string name, double value, Better better = Better::lower) {
    merits.push_back({std::move(name), value, better, fmt::format("{:.6g}", value)});
  };
  for (const L2Discrepancy& row : analysis.l2) {
    if (row.value) add(l2_title(row.name) + " discrepancy", *row.value);
  }
  // The upper bound often reflects only its grid, so it cannot rank sets.
  if (analysis.star && analysis.star->exact) add("star discrepancy", analysis.star->upper);
  if (const auto& net = analysis.net) add(net->exact ? "t-value" : "t-value, upper bound", net->t);
  if (const auto& merit = analysis.p_alpha) {
    add(fmt::format("{}P_{}, weights {}", merit->walsh ? "Walsh " : "", merit->alpha,
                    merit->weights),
        merit->value);
  }
  if (!analysis.spectral.empty()) {
    add(fmt::format("spectral M_{}", analysis.spectral.back().t),
        std::ranges::min(analysis.spectral, {}, &PointSpectralFigure::merit).merit, Better::higher);
  }
  for (const WorstProjection& worst : analysis.projections) {
    add(fmt::format("worst {}-D {}", worst.coordinates.size(), worst.criterion), worst.value,
        worst.higher_is_better ? Better::higher : Better::lower);
  }
  add("point-set defects", static_cast<double>(analysis.defects.size()));
}

}  // namespace

const Part kPointSetPart{write, read, describe, list_merits};

}  // namespace rngscope
