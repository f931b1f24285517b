#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rngscope/core/text.hpp"

namespace rngscope::cli {

/// The value that `text` names, in either case. Throws Error, as "unknown KIND", if there is none.
template <class Value>
[[nodiscard]] Value parse_choice(std::string_view kind, std::string_view text,
                                 std::initializer_list<std::pair<const char*, Value>> choices) {
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) {
    if (to_lower(text) == name) return value;
    names.emplace_back(name);
  }
  refuse_unknown(kind, text, names);
}

}  // namespace rngscope::cli
