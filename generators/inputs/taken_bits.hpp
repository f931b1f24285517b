#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "rngscope/core/integers.hpp"

/// A choice of bits of each sample, as a mask.
namespace rngscope {

/// From "0", "0..3" or "0/2/4..7". `what` names the flag in an Error.
[[nodiscard]] std::uint64_t parse_taken_bits(std::string_view text, std::string_view what);
/// The reverse.
[[nodiscard]] std::string taken_bits_text(std::uint64_t mask);

/// Keeps those bits of each word, moved to its low end in their order.
template <class Word>
void take_bits(std::span<Word> words, std::uint64_t mask) {
  for (int kept = 0; mask != 0;) {
    const int gap = std::countr_zero(mask);
    const int run = std::countr_one(mask >> gap);
    const auto low = static_cast<Word>(low_mask(kept));
    const std::uint64_t later = low_mask(static_cast<int>(std::bit_width(mask)) - gap) << kept;
    for (Word& word : words)
      word = static_cast<Word>((word & low) | (std::uint64_t{word} >> gap & later));
    kept += run;
    mask = gap + run == 64 ? 0 : mask >> (gap + run);
  }
}

}  // namespace rngscope
