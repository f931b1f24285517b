#pragma once

#include "rngscope/core/enum_words.hpp"
#include "rngscope/core/results/match.hpp"

namespace rngscope {

constexpr auto enum_words(Likeness /*type*/) {
  using enum Likeness;
  return word_table<Likeness>({{shifted, "shifted"},
                               {byte_swapped, "byte-swapped"},
                               {truncated, "truncated"},
                               {halved, "halved"},
                               {floats, "floats"}});
}

}  // namespace rngscope
