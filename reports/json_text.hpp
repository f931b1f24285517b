#pragma once

#include <cstdint>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>

/// How every JSON file of the project is laid out, parsed and checked.
namespace rngscope {

using Json = nlohmann::ordered_json;

/// Indented, with short lists and records kept on one line.
[[nodiscard]] std::string json_text(const Json& value);

/// Parses a versioned object and hands it to `read`. Whatever goes wrong there or here becomes an
/// Error that names `origin` and says that it should be `expected`: "a report".
void read_json_text(std::string_view text, std::string_view origin, std::string_view expected,
                    const std::function<void(const Json&)>& read);

/// A field that must be a whole number from 0 up; a decimal string will do.
[[nodiscard]] std::uint64_t json_count(const Json& object, const char* key);
/// A field that must be a number.
[[nodiscard]] double json_number(const Json& object, const char* key);
/// A field that must be text.
[[nodiscard]] std::string json_string(const Json& object, const char* key);
/// A field that must be a list.
[[nodiscard]] const Json& json_list(const Json& object, const char* key);
/// The place of a word among those that a field may hold.
[[nodiscard]] std::size_t index_of_word(std::string_view word,
                                        std::span<const std::string_view> words);
/// A field that must hold one of `words`, which are in the order of the enumeration.
template <class Enum>
[[nodiscard]] Enum json_choice(const Json& object, const char* key,
                               std::span<const std::string_view> words) {
  return static_cast<Enum>(index_of_word(json_string(object, key), words));
}

}  // namespace rngscope
