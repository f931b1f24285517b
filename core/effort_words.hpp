#pragma once

#include "rngscope/core/effort.hpp"
#include "rngscope/core/enum_words.hpp"

namespace rngscope {

/// Flags and reports spell it alike.
constexpr auto enum_words(Effort /*type*/) {
  return word_table<Effort>({{Effort::adaptive, "adaptive"}, {Effort::full, "full"}});
}

}  // namespace rngscope
