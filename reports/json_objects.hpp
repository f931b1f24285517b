#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "rngscope/reports/parts/part.hpp"

/// The pieces from which every JSON file of the project is made and read.
namespace rngscope {

[[nodiscard]] Json report_object(const Report& report);
[[nodiscard]] Report read_report_object(const Json& object);

/// Indented, with short lists and records kept on one line.
[[nodiscard]] std::string json_text(const Json& value);

/// Parses a versioned object and hands it to `read`. Whatever goes wrong there or here becomes an
/// Error that names `origin` and says that it should be `expected`: "a report".
void read_json_text(std::string_view text, std::string_view origin, std::string_view expected,
                    const std::function<void(const Json&)>& read);

/// A field that must be a whole number from 0 up; a decimal string will do.
[[nodiscard]] std::uint64_t json_count(const Json& object, const char* key);
/// A field that must be a list.
[[nodiscard]] const Json& json_list(const Json& object, const char* key);
/// The place of a word among those that a field may hold.
[[nodiscard]] std::size_t index_of_word(std::string_view word,
                                        std::span<const std::string_view> words);

}  // namespace rngscope
