#include <fmt/core.h>

#include <array>
#include <nlohmann/json.hpp>

#include "rngscope/core/numbers.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {
namespace {

/// In the order of StructureKind.
constexpr std::array<std::string_view, 11> kKindNames{
    "gf2-linear", "prime-linear", "lattice",    "lagged",     "cycle",         "recurrence",
    "state-size", "stuck-bit",    "biased-bit", "copied-bit", "add-rotate-xor"};

/// Integers that a double cannot hold are decimal strings.
Json exact(std::uint64_t value) {
  return value <= std::uint64_t{1} << 53 ? Json(value) : Json(std::to_string(value));
}

Json structure_object(const Structure& structure) {
  Json object{{"kind", kKindNames.at(static_cast<std::size_t>(structure.kind))},
              {"description", structure.description},
              {"defect", structure.defect},
              {"log10_p", structure.log10_p}};
  if (structure.degree) object["degree"] = *structure.degree;
  if (structure.modulus_log2) object["modulus_log2"] = *structure.modulus_log2;
  if (structure.state_bits) object["state_bits"] = *structure.state_bits;
  if (structure.period) object["period"] = exact(*structure.period);
  if (structure.tail) object["tail"] = exact(*structure.tail);
  if (!structure.lags.empty()) object["lags"] = structure.lags;
  if (!structure.bits.empty()) object["bits"] = structure.bits;
  if (!structure.relation.empty()) object["relation"] = structure.relation;
  return object;
}

Structure read_structure(const Json& object) {
  Structure structure{.kind = json_choice<StructureKind>(object, "kind", kKindNames),
                      .description = json_string(object, "description"),
                      .defect = object.value("defect", true),
                      .log10_p = object.value("log10_p", 0.0),
                      .lags = object.value("lags", std::vector<std::uint64_t>{}),
                      .bits = object.value("bits", std::vector<int>{}),
                      .relation = object.value("relation", std::vector<std::int64_t>{})};
  if (object.contains("degree")) structure.degree = json_count(object, "degree");
  if (object.contains("period")) structure.period = json_count(object, "period");
  if (object.contains("tail")) structure.tail = json_count(object, "tail");
  if (object.contains("modulus_log2"))
    structure.modulus_log2 = object["modulus_log2"].get<double>();
  if (object.contains("state_bits")) structure.state_bits = object["state_bits"].get<double>();
  return structure;
}

void write(const Report& report, Json& object) {
  if (!report.structure) return;
  Json& list = object["structure"] = Json::array();
  for (const Structure& structure : *report.structure) list.push_back(structure_object(structure));
}

void read(const Json& object, Report& report) {
  if (!object.contains("structure")) return;
  report.structure.emplace();
  for (const Json& item : json_list(object, "structure"))
    report.structure->push_back(read_structure(item));
}

void describe(const Report& report, std::vector<Section>& sections) {
  if (!report.structure) return;
  Section section{"Structure"};
  for (const Structure& structure : *report.structure) {
    section.blocks.emplace_back(
        Paragraph{structure.description, structure.defect ? Tone::plain : Tone::muted});
  }
  if (section.blocks.empty()) {
    if (report.alpha) section.depth = Depth::detail;
    section.blocks.emplace_back(Paragraph{fmt::format(
        "No lattice, lagged relation, linear recurrence, cycle or faulty bit was found in {}.",
        format_bytes(report.bytes))});
  }
  sections.push_back(std::move(section));
}

}  // namespace

const Part kStructurePart{write, read, describe, nullptr};

}  // namespace rngscope
