#pragma once

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_record.hpp"

/// The records that several files hold.
namespace rngscope {

constexpr auto enum_words(Verdict /*type*/) {
  using enum Verdict;
  return word_table<Verdict>({{pass, "pass"}, {fail, "fail"}, {inconclusive, "inconclusive"}});
}

constexpr auto enum_words(Status /*type*/) {
  using enum Status;
  return word_table<Status>(
      {{pass, "pass"}, {suspicious, "suspicious"}, {fail, "fail"}, {skipped, "skipped"}});
}

constexpr auto enum_words(Ended /*type*/) {
  using enum Ended;
  return word_table<Ended>({{complete, "complete"},
                            {failure, "failure"},
                            {input, "input"},
                            {time, "time"},
                            {stalled, "stalled"},
                            {interrupt, "interrupt"},
                            {error, "error"}});
}

void json_fields(const Report& report, const FieldWriter& field);
void json_fields(Report& report, const FieldReader& field);

/// The first field of every file, which read_json_text() checks.
void schema_field(const auto& field) {
  field.derived("schema", [] { return kJsonSchemaVersion; });
}

/// Throws Error, naming the text as `origin`, if it is not what is `expected`: "a report".
template <class Record>
[[nodiscard]] Record record_from_json(std::string_view text, std::string_view origin,
                                      std::string_view expected) {
  Record record;
  read_json_text(text, origin, expected,
                 [&](const Json& object) { json_fields(record, FieldReader{object}); });
  return record;
}

}  // namespace rngscope
