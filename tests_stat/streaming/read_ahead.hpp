#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "rngscope/tests_stat/block.hpp"

namespace rngscope::streaming {

/// Calls visit(word) for each word in order, for a `visit` that writes to a table at a place that
/// the word decides. A processor may hold a load back until it knows the place of every earlier
/// store, so words are loaded several at a time.
template <class Word, class Visit>
void read_ahead(std::span<const std::byte> bytes, Visit visit) {
  constexpr std::size_t kBatch = 8;
  const WordView<Word> words{bytes};
  const std::size_t whole = words.size() / kBatch * kBatch;
  for (std::size_t i = 0; i < whole; i += kBatch) {
    std::array<std::uint64_t, kBatch> batch;
    for (std::size_t j = 0; j < kBatch; ++j) batch[j] = words[i + j];
#pragma GCC unroll 8
    for (const std::uint64_t word : batch) visit(static_cast<Word>(word));
  }
  for (std::size_t i = whole; i < words.size(); ++i) visit(words[i]);
}

}  // namespace rngscope::streaming
