#include "rngscope/core/likeness_words.hpp"
#include "rngscope/reports/json_record.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

void json_fields(RecordOf<Match> auto& match, const auto& field) {
  field("reference", match.reference);
  field("reference_reading", match.reference_reading);
  field("equal_values", match.equal_values);
  field("seeds", match.seeds, kDecimal);
  field("differing_seeds", match.differing_seeds, kDecimal);
  field("first_difference", match.first_difference);
  field("reference_value", match.reference_value, kOmitEmpty);
  field("source_value", match.source_value, kOmitEmpty);
  field("likeness", match.likeness);
  field("remarks", match.remarks);
}

namespace {

void write_match(const Report& report, const FieldWriter& field) {
  if (report.match)
    field.object["first_difference"] = to_json_value(report.match->first_difference);
  field("match", report.match);
}

void read_match(Report& report, const FieldReader& field) { field("match", report.match); }

void describe_match(const Report& report, std::vector<Section>& sections) {
  if (!report.match) return;
  const Match& match = *report.match;
  Table table{.columns = {{}, {}}, .rows = {{{"Reference", Tone::muted}, {match.reference}}}};
  if (!match.reference_reading.empty())
    table.rows.push_back({{"Read as", Tone::muted}, {match.reference_reading}});
  Section section{.title = "Match", .blocks = {std::move(table)}};
  for (const std::string& remark : match.remarks) section.blocks.emplace_back(Paragraph{remark});
  sections.push_back(std::move(section));
}

}  // namespace

const Part kMatchPart{write_match, read_match, describe_match};

}  // namespace rngscope
