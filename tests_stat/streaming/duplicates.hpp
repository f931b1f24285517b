#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/analysis/sorting.hpp"
#include "rngscope/core/integers.hpp"

namespace rngscope::streaming {

/// The number of values less the number of different ones. Overwrites them.
/// Only those that share a hash are sorted: about one in 16, if few are equal. That beats
/// sorting them all, except for many values of 32 bits.
template <class Word>
[[nodiscard]] std::uint64_t count_duplicates(std::span<Word> values) {
  const int hash_bits = static_cast<int>(std::bit_width(16 * values.size() + 64)) - 1;
  const auto hash = [hash_bits](Word value) { return value * kGoldenGamma >> (64 - hash_bits); };
  std::vector<std::uint64_t> once(std::size_t{1} << (hash_bits - 6));
  std::vector<std::uint64_t> twice(once.size());
  for (const Word value : values) {
    const std::uint64_t place = hash(value);
    const std::uint64_t bit = std::uint64_t{1} << place % 64;
    if ((once[place / 64] & bit) != 0) [[unlikely]]
      twice[place / 64] |= bit;
    once[place / 64] |= bit;
  }
  std::size_t shared = 0;
  for (const Word value : values) {
    const std::uint64_t place = hash(value);
    values[shared] = value;
    shared += twice[place / 64] >> place % 64 & 1;
  }
  sort_words(values.first(shared));
  return count_repeats<Word>(values.first(shared));
}

}  // namespace rngscope::streaming
