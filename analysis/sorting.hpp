#pragma once

#include <cstdint>
#include <span>

namespace rngscope {

/// Ascending order, by Highway's vectorised quicksort, or by `radix_sort` where that is faster.
void sort_words(std::span<std::uint32_t> words);
void sort_words(std::span<std::uint64_t> words);

/// Ascending order, a byte at a time. It allocates as much again.
void radix_sort(std::span<std::uint32_t> words);

/// How many elements of a sorted range equal the one before.
template <class Word>
[[nodiscard]] std::uint64_t count_repeats(std::span<const Word> sorted) {
  std::uint64_t repeats = 0;
  for (std::size_t i = 1; i < sorted.size(); ++i) repeats += sorted[i] == sorted[i - 1] ? 1 : 0;
  return repeats;
}

}  // namespace rngscope
