#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <nlohmann/json.hpp>
#include <string>
#include <type_traits>

#include "rngscope/core/refuse.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/reports/json_objects.hpp"

/// Plain results to JSON and back. A record names its fields once, in an overload that is found by
/// its argument, and so belongs to this namespace and not to an unnamed one:
///   void json_fields(RecordOf<Pair> auto& pair, const auto& field) { field("x", pair.x); ... }
/// A real that is not finite is null, and is read as NaN. An optional that is absent or null is
/// left out.
namespace rngscope {

template <class Value, class Record>
concept RecordOf = std::same_as<std::remove_const_t<Value>, Record>;

template <class Value>
concept JsonOptional = requires(const Value& value) { value.has_value(); };
template <class Value>
concept JsonList = requires(const Value& value) { value.begin(); };

template <class Value>
[[nodiscard]] Json to_json_value(const Value& value) {
  if constexpr (std::floating_point<Value>) {
    return std::isfinite(value) ? Json(value) : Json{};
  } else if constexpr (std::same_as<Value, bool> || std::same_as<Value, std::string>) {
    return value;
  } else if constexpr (std::integral<Value>) {
    return static_cast<std::uint64_t>(value);
  } else if constexpr (std::same_as<Value, Status>) {
    return name_of(value);
  } else if constexpr (JsonOptional<Value>) {
    return value ? to_json_value(*value) : Json{};
  } else if constexpr (JsonList<Value>) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(to_json_value(item));
    return list;
  } else {
    Json record = Json::object();
    json_fields(value, [&]<class Member>(const char* key, const Member& member) {
      Json written = to_json_value(member);
      if (!JsonOptional<Member> || !written.is_null()) record[key] = std::move(written);
    });
    return record;
  }
}

/// `key` names the field in the Error. Integers are counts, so none is negative.
template <class Value>
[[nodiscard]] Value json_scalar(const Json& json, const char* key) {
  if constexpr (std::same_as<Value, bool>) {
    if (!json.is_boolean()) refuse("'{}' must be true or false", key);
  } else if constexpr (std::integral<Value>) {
    constexpr std::uint64_t kMost = std::numeric_limits<Value>::max();
    if (!json.is_number_unsigned() || json.get<std::uint64_t>() > kMost) {
      refuse("'{}' must be a whole number from 0 to {}", key, kMost);
    }
  } else if constexpr (std::floating_point<Value>) {
    if (json.is_null()) return std::numeric_limits<Value>::quiet_NaN();
    if (!json.is_number()) refuse("'{}' must be a number", key);
  } else {
    if (!json.is_string()) refuse("'{}' must be text", key);
  }
  return json.get<Value>();
}

template <class Value>
void read_json_field(const Json& object, const char* key, Value& value);

template <class Value>
void read_json_value(const Json& json, const char* key, Value& value) {
  if constexpr (std::is_arithmetic_v<Value> || std::same_as<Value, std::string>) {
    value = json_scalar<Value>(json, key);
  } else if constexpr (std::same_as<Value, Status>) {
    value = parse_status(json_scalar<std::string>(json, key));
  } else if constexpr (JsonList<Value>) {
    if (!json.is_array()) refuse("'{}' must be a list", key);
    if constexpr (requires { value.resize(0); }) value.resize(json.size());
    if (json.size() != value.size()) refuse("'{}' must have {} items", key, value.size());
    for (std::size_t i = 0; i < value.size(); ++i) read_json_value(json[i], key, value[i]);
  } else {
    if (!json.is_object()) refuse("'{}' must be an object", key);
    json_fields(value,
                [&](const char* name, auto& member) { read_json_field(json, name, member); });
  }
}

template <class Value>
void read_json_field(const Json& object, const char* key, Value& value) {
  if constexpr (JsonOptional<Value>) {
    if (object.contains(key) && !object[key].is_null()) {
      read_json_value(object[key], key, value.emplace());
    }
  } else {
    read_json_value(object.at(key), key, value);
  }
}

}  // namespace rngscope
