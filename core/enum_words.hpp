#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/core/text.hpp"

/// The words by which files and flags spell an enumeration. Each has a table, in an overload that
/// is found by its argument:
///   constexpr auto enum_words(Half) { return word_table<Half>({{Half::high, "high"}, ...}); }
namespace rngscope {

template <class Enum>
struct EnumWord {
  Enum value;
  std::string_view word;
};

template <class Enum, std::size_t kSize>
[[nodiscard]] constexpr auto word_table(const EnumWord<Enum> (&table)[kSize]) {
  return std::to_array(table);
}

template <class Enum>
[[nodiscard]] std::string_view word_of(Enum value) {
  const auto table = enum_words(value);
  return std::ranges::find(table, value, &EnumWord<Enum>::value)->word;
}

/// In either case. Throws Error, as "unknown KIND", if the table has no such word.
template <class Enum>
[[nodiscard]] Enum parse_word(std::string_view kind, std::string_view text) {
  std::vector<std::string> known;
  for (const auto& [value, word] : enum_words(Enum{})) {
    if (word == to_lower(text)) return value;
    known.emplace_back(word);
  }
  refuse_unknown(kind, text, known);
}

}  // namespace rngscope
