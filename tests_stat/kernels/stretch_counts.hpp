#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "rngscope/tests_stat/block.hpp"

/// Counts over short cells of the input, cheap enough to take and add up for all of it.
namespace rngscope {

inline constexpr std::size_t kCellBytes = 4 * kKiB;
/// The bytes before a cell that are read with it: two words.
inline constexpr std::size_t kCellLeadBytes = 16;

/// What a stretch of words holds. Those of adjacent stretches add up.
template <class Count>
struct StretchCountsOf {
  /// Ones less half of the words, at place_of_bit(): [0] in the words, [1] in each word XOR the
  /// one before. Padding has 0.
  alignas(32) std::array<std::array<Count, 64>, 2> excess{};
  /// Bytes that equal the byte half a word, one word and two words before, neither with padding.
  std::array<Count, 3> equal_bytes{};
};
/// For up to 256 MiB.
using StretchCounts = StretchCountsOf<std::int32_t>;

[[nodiscard]] constexpr std::size_t place_of_bit(int bit_of_word, int width) {
  return static_cast<std::size_t>(bit_of_word % 8) * (width / 8) + bit_of_word / 8;
}

/// What is counted of the words of one layout.
struct CellMasks {
  explicit CellMasks(const WordLayout& layout);

  int width;
  std::array<std::int32_t, 64> places{};  ///< All ones for the source's bits.
  std::array<std::uint64_t, 3> bytes{};   ///< In 8 bytes of input, those compared at each lag.
};

/// For each row of `excess` the largest magnitude, the magnitude of the sum, and the sum of
/// squares; then `equal_bytes`.
using StretchMeasures = std::array<std::int64_t, 9>;

void count_cell(const std::byte* cell, const CellMasks& masks, StretchCounts& counts,
                StretchMeasures& measures);
void join_stretches(const StretchCounts& first, const StretchCounts& second, int width,
                    StretchCounts& both, StretchMeasures& measures);

}  // namespace rngscope
