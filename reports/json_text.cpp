#include "rngscope/reports/json_text.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/reports/formats/escape.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_record.hpp"

namespace rngscope {
namespace {

constexpr int kMaxNesting = 64;
constexpr std::size_t kMaxFieldsOnOneLine = 4;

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

/// By its byte order mark, or else by its opening brace.
bool is_utf16(std::string_view text) {
  using std::literals::operator""sv;
  constexpr std::array kStarts{"\xff\xfe"sv, "\xfe\xff"sv, "{\0"sv, "\0{"sv};
  return std::ranges::count(kStarts, text.substr(0, 2)) > 0;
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

std::string json_text(const Json& value) {
  std::string text;
  append_json(value, 0, text);
  return text + '\n';
}

void read_json_text(std::string_view text, std::string_view origin, std::string_view expected,
                    const std::function<void(const Json&)>& read) {
  try {
    if (is_utf16(text)) refuse("it is UTF-16; save it as UTF-8");
    require_shallow(text);
    const Json object = Json::parse(text);
    if (!object.contains("schema")) refuse("it has no 'schema' field");
    const auto schema = json_scalar<std::uint64_t>(object["schema"], "schema");
    if (schema != kJsonSchemaVersion) {
      refuse("its format is version {} and this rngscope reads version {}; use a newer rngscope",
             schema, kJsonSchemaVersion);
    }
    read(object);
  } catch (const Json::parse_error& error) {
    refuse("cannot read {} as {}: it is cut short or is not JSON ({})", origin, expected,
           cause_of(error));
  } catch (const Json::exception& error) {
    refuse("cannot read {} as {}: {}; undo the edit, or have rngscope write it again", origin,
           expected, cause_of(error));
  } catch (const Error& error) {
    refuse("cannot read {} as {}: {}", origin, expected, error.what());
  }
}

Json json_count(std::uint64_t count, JsonStyle::Integer form) {
  using enum JsonStyle::Integer;
  if (form == hexadecimal) return fmt::format("0x{:016x}", count);
  const bool as_text = form == decimal || (form == decimal_if_inexact && count > 1ULL << 53);
  return as_text ? Json(std::to_string(count)) : Json(count);
}

std::uint64_t read_json_count(const Json& json, const char* key, std::uint64_t most) {
  if (json.is_string()) return parse_unsigned(json.get<std::string>(), key, 0, most);
  if (!json.is_number_unsigned() || json.get<std::uint64_t>() > most) {
    refuse("'{}' must be a whole number from 0 to {}", key, most);
  }
  return json;
}

}  // namespace rngscope
