#pragma once

#include "rngscope/core/enum_words.hpp"

namespace rngscope {

/// How `quick`, `standard` and `deep` share the input between their tests.
enum class Effort {
  adaptive,  ///< A test gets a share of the blocks, and more while it leans.
  full,      ///< Every test gets every block.
};

constexpr auto enum_words(Effort /*type*/) {
  return word_table<Effort>({{Effort::adaptive, "adaptive"}, {Effort::full, "full"}});
}

}  // namespace rngscope
