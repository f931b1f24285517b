#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/analysis/identify/outputs.hpp"
#include "rngscope/generators/engines/word_pair.hpp"

namespace rngscope::naming {

/// What the input shows of one of a generator's words, with its top bit as bit 63.
struct SeenWord {
  std::uint64_t value = 0;
  std::uint64_t mask = 0;  ///< Of the bits that are known.
};

/// The input as a generator's words, under one guess at how its values were made of them.
struct View {
  std::vector<SeenWord> words;
  int bits = 0;          ///< About how many of a word are known.
  bool is_exact = true;  ///< If not, the values were rounded, and the masks vary.
  double words_per_value = 1;
  const WordPair* pair = nullptr;  ///< If each value is made of two words.

  [[nodiscard]] bool is_plain() const { return is_exact && words_per_value == 1; }
  /// The top `width` bits of word i.
  [[nodiscard]] std::uint64_t top(std::size_t i, int width) const {
    return words[i].value >> (64 - width);
  }
};

/// Every guess that the width of the values allows, the plainest first.
[[nodiscard]] std::vector<View> views_of(const Outputs& outputs);

}  // namespace rngscope::naming
