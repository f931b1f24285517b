#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <nlohmann/json.hpp>
#include <string>
#include <type_traits>

#include "rngscope/core/enum_words.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/reports/json_text.hpp"

/// Plain results to JSON and back. A record names its fields once, in an overload that is found by
/// its argument, and so belongs to this namespace and not to an unnamed one:
///   void json_fields(RecordOf<Pair> auto& pair, const auto& field) { field("x", pair.x); ... }
/// `field` is a FieldWriter or a FieldReader. An optional that is absent or null is left out.
namespace rngscope {

template <class Value, class Record>
concept RecordOf = std::same_as<std::remove_const_t<Value>, Record>;

/// How a field, or each item of a list, departs from the plain form.
struct JsonStyle {
  enum class Integer { number, decimal, hexadecimal, decimal_if_inexact };

  bool may_lack = false;    ///< A file may be without it; the member then keeps its value.
  bool omit_empty = false;  ///< It is not written if empty, and so may lack.
  bool finite = false;      ///< Other reals are null where they are not finite, and read as NaN.
  Integer integer = Integer::number;  ///< Readers hold numbers as doubles, exact up to 2^53.
};
inline constexpr JsonStyle kMayLack{.may_lack = true};
inline constexpr JsonStyle kOmitEmpty{.omit_empty = true};
inline constexpr JsonStyle kFinite{.finite = true};
inline constexpr JsonStyle kDecimal{.integer = JsonStyle::Integer::decimal};

template <class Value>
concept JsonOptional = requires(const Value& value) { value.has_value(); };
template <class Value>
concept JsonList = requires(const Value& value) { value.begin(); };

/// A tuple is a list of its items, for records too many to name their fields.
template <class Value>
concept JsonTuple = !JsonList<Value> && requires { std::tuple_size<Value>::value; };

[[nodiscard]] Json json_count(std::uint64_t count, JsonStyle::Integer form);
/// A whole number up to `most`, in any of those forms. `key` names the field in the Error.
[[nodiscard]] std::uint64_t read_json_count(const Json& json, const char* key, std::uint64_t most);

template <class Value>
[[nodiscard]] Json to_json_value(const Value& value, JsonStyle style = {});
template <class Value>
void read_json_value(const Json& json, const char* key, Value& value, JsonStyle style = {});

struct FieldWriter {
  Json& object;

  template <class Value>
  void operator()(const char* key, const Value& value, JsonStyle style = {}) const {
    if constexpr (JsonList<Value>) {
      if (style.omit_empty && value.empty()) return;
    }
    Json written = to_json_value(value, style);
    if (!JsonOptional<Value> || !written.is_null()) object[key] = std::move(written);
  }
  /// A field for other readers, which `compute` makes from the rest.
  void derived(const char* key, const auto& compute) const { (*this)(key, compute()); }
  /// An object of its own for the fields that `fields` names.
  void group(const char* key, const auto& fields) const { fields(FieldWriter{object[key]}); }
  /// Whether a part is there whose fields lie among these; `key` is one that it always has.
  [[nodiscard]] bool has(const char* /*key*/, const auto& part) const { return part.has_value(); }
};

struct FieldReader {
  const Json& object;

  template <class Value>
  void operator()(const char* key, Value& value, JsonStyle style = {}) const {
    if constexpr (JsonOptional<Value>) {
      if (has(key, value)) read_json_value(object[key], key, *value, style);
    } else if (object.contains(key) || !(style.may_lack || style.omit_empty)) {
      read_json_value(object.at(key), key, value, style);
    }
  }
  void derived(const char* /*key*/, const auto& /*compute*/) const {}
  void group(const char* key, const auto& fields) const { fields(FieldReader{object.at(key)}); }
  [[nodiscard]] bool has(const char* key, auto& part) const {
    if (object.contains(key) && !object[key].is_null()) part.emplace();
    return part.has_value();
  }
};

template <class Value>
Json to_json_value(const Value& value, JsonStyle style) {
  if constexpr (std::floating_point<Value>) {
    return std::isfinite(value) ? Json(value) : Json{};
  } else if constexpr (std::same_as<Value, bool> || std::signed_integral<Value> ||
                       std::same_as<Value, std::string> || JsonTuple<Value>) {
    return value;
  } else if constexpr (std::integral<Value>) {
    return json_count(value, style.integer);
  } else if constexpr (std::is_enum_v<Value>) {
    return word_of(value);
  } else if constexpr (JsonOptional<Value>) {
    return value ? to_json_value(*value, style) : Json{};
  } else if constexpr (JsonList<Value>) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(to_json_value(item, style));
    return list;
  } else {
    Json record = Json::object();
    json_fields(value, FieldWriter{record});
    return record;
  }
}

/// Integers are counts, so none is negative unless it is an std::int64_t.
template <class Value>
[[nodiscard]] Value json_scalar(const Json& json, const char* key, JsonStyle style = {}) {
  if constexpr (std::same_as<Value, bool>) {
    if (!json.is_boolean()) refuse("'{}' must be true or false", key);
  } else if constexpr (std::same_as<Value, std::int64_t>) {
    if (!json.is_number_integer()) refuse("'{}' must be an integer", key);
  } else if constexpr (std::integral<Value>) {
    return static_cast<Value>(read_json_count(json, key, std::numeric_limits<Value>::max()));
  } else if constexpr (std::floating_point<Value>) {
    if (json.is_null() && !style.finite) return std::numeric_limits<Value>::quiet_NaN();
    if (!json.is_number()) refuse("'{}' must be a number", key);
  } else {
    if (!json.is_string()) refuse("'{}' must be text", key);
  }
  return json.get<Value>();
}

template <class Value>
void read_json_value(const Json& json, const char* key, Value& value, JsonStyle style) {
  if constexpr (std::is_arithmetic_v<Value> || std::same_as<Value, std::string>) {
    value = json_scalar<Value>(json, key, style);
  } else if constexpr (std::is_enum_v<Value>) {
    value = parse_word<Value>(key, json_scalar<std::string>(json, key));
  } else if constexpr (JsonList<Value>) {
    if (!json.is_array()) refuse("'{}' must be a list", key);
    if constexpr (requires { value.resize(0); }) value.resize(json.size());
    if (json.size() != value.size()) refuse("'{}' must have {} items", key, value.size());
    for (std::size_t i = 0; i < value.size(); ++i) read_json_value(json[i], key, value[i], style);
  } else if constexpr (JsonTuple<Value>) {
    json.get_to(value);
  } else {
    if (!json.is_object()) refuse("'{}' must be an object", key);
    json_fields(value, FieldReader{json});
  }
}

}  // namespace rngscope
