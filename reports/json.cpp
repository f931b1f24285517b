#include "rngscope/reports/json.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/json_objects.hpp"

namespace rngscope {
namespace {

constexpr std::array<std::string_view, 3> kVerdictNames{"pass", "fail", "inconclusive"};
constexpr std::array<std::string_view, 4> kStatusNames{"pass", "suspicious", "fail", "skipped"};
constexpr int kMaxNesting = 64;
constexpr std::size_t kMaxFieldsOnOneLine = 4;
constexpr std::size_t kSampleDigits = 8;

template <class Enum>
Enum read_verdict(const Json& object, std::span<const std::string_view> names) {
  return static_cast<Enum>(index_of_word(object.at("verdict").get<std::string>(), names));
}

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
  const Json& value = object.at("value");
  TestResult result;
  result.test = object.at("test");
  result.family = object.value("family", "");
  result.statistic = object.at("statistic");
  result.value = value.is_null() ? std::nan("") : value.get<double>();
  result.p = object.at("p");
  result.log10_p = object.at("log10_p");
  result.log10_threshold = object.value("log10_threshold", 0.0);
  result.verdict = read_verdict<Status>(object, kStatusNames);
  result.detail = object.value("detail", "");
  result.meaning = object.value("meaning", "");
  if (object.contains("first_failure_bytes")) {
    result.first_failure_bytes = json_count(object, "first_failure_bytes");
  }
  if (!object.contains("history")) return result;
  for (const Json& look : json_list(object, "history")) {
    result.history.push_back({json_count(look, "bytes"), look.at("log10_p")});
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

void append_json(const Json& value, std::size_t depth, std::string& text) {
  if (value.is_primitive()) {
    text += value.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  const bool flat = std::all_of(value.begin(), value.end(), std::mem_fn(&Json::is_primitive));
  const bool sentences = value.is_array() && !value.empty() && value.front().is_string();
  const bool one_line =
      flat && !sentences && (value.is_array() || value.size() <= kMaxFieldsOnOneLine);
  const std::string margin = '\n' + std::string(2 * depth, ' ');
  text += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (item != value.begin()) text += one_line ? ", " : ",";
    if (!one_line) text += margin + "  ";
    if (value.is_object()) {
      append_json(item.key(), depth, text);
      text += ": ";
    }
    append_json(*item, depth + 1, text);
  }
  if (!one_line) text += margin;
  text += value.is_array() ? ']' : '}';
}

/// Copying a value recurses, so its depth is bounded before it is built.
void require_shallow(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\\') ++i;
    if (c == '"') in_string = !in_string;
    if (in_string) continue;
    if (c == ']' || c == '}') --depth;
    if ((c == '[' || c == '{') && ++depth > kMaxNesting) {
      refuse("it is nested more than {} deep", kMaxNesting);
    }
  }
}

/// The library's message without its identifier and its copy of the input.
std::string cause_of(const Json::exception& error) {
  std::string_view message = error.what();
  message.remove_prefix(message.find("] ") + 2);
  return printable(message.substr(0, std::min(message.find("; last read"), std::size_t{200})));
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  return kVerdictNames.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Status status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

std::uint32_t sample_fraction(double value) {
  return value > 0 ? static_cast<std::uint32_t>(std::min(value * 0x1p32, 0x1p32 - 1)) : 0;
}

std::uint64_t json_count(const Json& object, const char* key) {
  const Json& value = object.at(key);
  if (value.is_string()) return parse_unsigned(value.get<std::string>(), key);
  if (!value.is_number_unsigned()) refuse("'{}' must be a whole number from 0 up", key);
  return value;
}

const Json& json_list(const Json& object, const char* key) {
  const Json& value = object.at(key);
  if (!value.is_array()) refuse("'{}' must be a list", key);
  return value;
}

std::size_t index_of_word(std::string_view word, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    const std::vector<std::string> choices{words.begin(), words.end()};
    refuse("{} is not one of {}", excerpt(word), join(choices, ", "));
  }
  return static_cast<std::size_t>(found - words.begin());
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
  report.source = object.at("source");
  report.verdict = read_verdict<Verdict>(object, kVerdictNames);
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
      evidence.test = row.at("test");
      row.at("log10_p").get_to(evidence.log10_p);
    }
  }
  report.sample = unpack_sample(object.value("sample_hex", ""));
  for (const Part* part : report_parts()) {
    if (part->read != nullptr) part->read(object, report);
  }
  return report;
}

std::string json_text(const Json& value) {
  std::string text;
  append_json(value, 0, text);
  return text + '\n';
}

void read_json_text(std::string_view text, std::string_view origin, std::string_view expected,
                    const std::function<void(const Json&)>& read) {
  try {
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
      refuse("it is UTF-16; save it as UTF-8");
    }
    require_shallow(text);
    const Json object = Json::parse(text);
    if (!object.contains("schema")) refuse("it has no 'schema' field");
    if (const std::uint64_t schema = json_count(object, "schema"); schema != kJsonSchemaVersion) {
      refuse("its format is version {} and this rngscope reads version {}; use a newer rngscope",
             schema, kJsonSchemaVersion);
    }
    read(object);
  } catch (const Json::parse_error& error) {
    refuse("cannot read {} as {}: it is cut short or is not JSON ({})", origin, expected,
           cause_of(error));
  } catch (const Json::exception& error) {
    refuse("cannot read {} as {}: {}", origin, expected, cause_of(error));
  } catch (const Error& error) {
    refuse("cannot read {} as {}: {}", origin, expected, error.what());
  }
}

std::string report_to_json(const Report& report) { return json_text(report_object(report)); }

Report report_from_json(std::string_view text, std::string_view origin) {
  Report report;
  read_json_text(text, origin, "a report",
                 [&](const Json& object) { report = read_report_object(object); });
  return report;
}

}  // namespace rngscope
