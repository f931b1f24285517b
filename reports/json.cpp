#include "rngscope/reports/json.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "rngscope/core/refuse.hpp"
#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {
namespace {

constexpr std::array<std::string_view, 3> kVerdictNames{"pass", "fail", "inconclusive"};
constexpr std::array<std::string_view, 4> kStatusNames{"pass", "suspicious", "fail", "skipped"};
constexpr std::size_t kSampleDigits = 8;

Json result_object(const TestResult& result) {
  Json object{{"test", result.test},
              {"family", result.family},
              {"statistic", result.statistic},
              {"value", result.value},
              {"p", result.p},
              {"log10_p", result.log10_p},
              {"verdict", name_of(result.verdict)},
              {"log10_threshold", result.log10_threshold},
              {"detail", result.detail},
              {"meaning", result.meaning}};
  if (result.first_failure_bytes) object["first_failure_bytes"] = *result.first_failure_bytes;
  Json& history = object["history"] = Json::array();
  for (const auto& [bytes, log10_p] : result.history) {
    history.push_back({{"bytes", bytes}, {"log10_p", log10_p}});
  }
  return object;
}

TestResult read_result(const Json& object) {
  TestResult result;
  result.test = json_string(object, "test");
  result.family = object.value("family", "");
  result.statistic = json_string(object, "statistic");
  result.value = object.at("value").is_null() ? std::nan("") : json_number(object, "value");
  result.p = json_number(object, "p");
  result.log10_p = json_number(object, "log10_p");
  result.log10_threshold = object.value("log10_threshold", 0.0);
  result.verdict = parse_status(json_string(object, "verdict"));
  result.detail = object.value("detail", "");
  result.meaning = object.value("meaning", "");
  if (object.contains("first_failure_bytes")) {
    result.first_failure_bytes = json_count(object, "first_failure_bytes");
  }
  if (!object.contains("history")) return result;
  for (const Json& look : json_list(object, "history")) {
    result.history.push_back({json_count(look, "bytes"), json_number(look, "log10_p")});
  }
  return result;
}

std::string pack_sample(std::span<const double> sample) {
  std::string digits;
  for (const double value : sample) digits += fmt::format("{:08x}", sample_fraction(value));
  return digits;
}

std::vector<double> unpack_sample(const std::string& digits) {
  std::vector<double> sample;
  for (std::size_t at = 0; at < digits.size(); at += kSampleDigits) {
    const char* first = digits.data() + at;
    std::uint32_t fraction = 0;
    if (digits.size() - at < kSampleDigits ||
        std::from_chars(first, first + kSampleDigits, fraction, 16).ptr != first + kSampleDigits) {
      refuse("'sample_hex' must have {} hexadecimal digits a value", kSampleDigits);
    }
    sample.push_back(fraction * 0x1p-32);
  }
  return sample;
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  return kVerdictNames.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Status status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

Status parse_status(std::string_view word) {
  return static_cast<Status>(index_of_word(word, kStatusNames));
}

std::uint32_t sample_fraction(double value) {
  return value > 0 ? static_cast<std::uint32_t>(std::min(value * 0x1p32, 0x1p32 - 1)) : 0;
}

Json report_object(const Report& report) {
  Json object{{"schema", kJsonSchemaVersion},
              {"source", report.source},
              {"verdict", name_of(report.verdict)},
              {"bytes", report.bytes}};
  if (report.alpha) object["alpha"] = *report.alpha;
  if (report.seed) object["seed"] = std::to_string(*report.seed);
  object["reading"] = report.reading;
  object["battery"] = report.battery;
  object["command"] = report.command;
  object["version"] = report.version;
  object["interrupted"] = report.interrupted;
  object["seconds"] = report.seconds;
  if (report.source_bytes_per_second && std::isfinite(*report.source_bytes_per_second)) {
    object["source_bytes_per_second"] = *report.source_bytes_per_second;
  }
  object["notes"] = report.notes;
  for (const Part* part : report_parts()) {
    if (part->write != nullptr) part->write(report, object);
  }
  object["results"] = Json::array();
  for (const TestResult& result : report.results) {
    object["results"].push_back(result_object(result));
  }
  for (const auto& [test, log10_p] : report.bit_evidence) {
    object["bit_evidence"].push_back({{"test", test}, {"log10_p", log10_p}});
  }
  if (!report.sample.empty()) object["sample_hex"] = pack_sample(report.sample);
  return object;
}

Report read_report_object(const Json& object) {
  Report report;
  report.source = json_string(object, "source");
  report.verdict = json_choice<Verdict>(object, "verdict", kVerdictNames);
  report.bytes = json_count(object, "bytes");
  if (object.contains("alpha")) report.alpha = object["alpha"].get<double>();
  if (object.contains("seed")) report.seed = json_count(object, "seed");
  report.reading = object.value("reading", "");
  report.battery = object.value("battery", "");
  report.command = object.value("command", "");
  report.version = object.value("version", "");
  report.interrupted = object.value("interrupted", false);
  report.seconds = object.value("seconds", 0.0);
  if (object.contains("source_bytes_per_second")) {
    report.source_bytes_per_second = object["source_bytes_per_second"].get<double>();
  }
  report.notes = object.value("notes", std::vector<std::string>{});
  if (object.contains("results")) {
    for (const Json& result : json_list(object, "results")) {
      report.results.push_back(read_result(result));
    }
  }
  if (object.contains("bit_evidence")) {
    for (const Json& row : json_list(object, "bit_evidence")) {
      BitEvidence& evidence = report.bit_evidence.emplace_back();
      evidence.test = json_string(row, "test");
      row.at("log10_p").get_to(evidence.log10_p);
    }
  }
  report.sample = unpack_sample(object.value("sample_hex", ""));
  for (const Part* part : report_parts()) {
    if (part->read != nullptr) part->read(object, report);
  }
  return report;
}

std::string report_to_json(const Report& report) { return json_text(report_object(report)); }

Report report_from_json(std::string_view text, std::string_view origin) {
  Report report;
  read_json_text(text, origin, "a report",
                 [&](const Json& object) { report = read_report_object(object); });
  return report;
}

}  // namespace rngscope
