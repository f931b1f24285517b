#pragma once

#include <cstdint>
#include <span>

#include "rngscope/tests_stat/block.hpp"

namespace rngscope {

/// The ones in a multiple of 8 bytes. Inlined, so that it has the instructions of a SIMD target.
[[nodiscard, gnu::always_inline]] inline std::uint64_t ones_in_words(
    std::span<const std::byte> bytes) {
  const WordView<std::uint64_t> words{bytes};
  std::uint64_t sum = 0;
  std::size_t i = 0;
  for (; i + 8 <= words.size(); i += 8) {
    unsigned part = 0;
    for (std::size_t j = 0; j < 8; ++j) part += __builtin_popcountll(words[i + j]);
    sum += part;
  }
  for (; i < words.size(); ++i) sum += __builtin_popcountll(words[i]);
  return sum;
}

}  // namespace rngscope
