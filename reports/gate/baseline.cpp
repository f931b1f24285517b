#include "rngscope/reports/gate/baseline.hpp"

#include "rngscope/reports/json_objects.hpp"

namespace rngscope {

constexpr auto enum_words(Better /*type*/) {
  return word_table<Better>({{Better::higher, "higher"}, {Better::lower, "lower"}});
}

void json_fields(RecordOf<StreamSegment> auto& segment, const auto& field) {
  field("end", segment.end);
  field("hash", segment.hash, {.integer = JsonStyle::Integer::hexadecimal});
}

void json_fields(RecordOf<StreamFingerprint> auto& stream, const auto& field) {
  field("first", stream.first, kDecimal);
  field("segments", stream.segments);
  field("ended", stream.ended);
}

void json_fields(RecordOf<KnownFailure> auto& failure, const auto& field) {
  field("name", failure.name);
  field("bytes", failure.bytes);
}

void json_fields(RecordOf<Merit> auto& merit, const auto& field) {
  field("name", merit.name);
  field("value", merit.value, kFinite);
  field("better", merit.better);
  field("text", merit.text);
}

void json_fields(RecordOf<SourceBaseline> auto& source, const auto& field) {
  field("name", source.name);
  field("settings", source.settings);
  field("reproducible", source.reproducible);
  field("bytes", source.bytes);
  field("failures", source.failures);
  field("merits", source.merits);
  field("stream", source.stream);
}

void json_fields(RecordOf<Baseline> auto& baseline, const auto& field) {
  schema_field(field);
  field.derived("kind", [] { return std::string{"baseline"}; });
  field("version", baseline.version);
  field("battery", baseline.battery, kMayLack);
  field("sources", baseline.sources);
}

std::string baseline_to_json(const Baseline& baseline) {
  return json_text(to_json_value(baseline));
}

Baseline baseline_from_json(std::string_view text, std::string_view origin) {
  Baseline baseline;
  read_json_text(text, origin, "a baseline", [&](const Json& object) {
    if (object.value("kind", "") != "baseline") refuse("it was not written by 'check --update'");
    json_fields(baseline, FieldReader{object});
  });
  return baseline;
}

}  // namespace rngscope
