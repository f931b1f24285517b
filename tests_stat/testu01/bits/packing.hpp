#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The s bits that follow the first r of each word, joined in TestU01's order: the first bit is the
/// highest of the first element. Zeros fill the last element, and one more follows it.
[[nodiscard]] std::vector<std::uint64_t> pack_bits(Words words, int r, int s);

/// The 64 bits from `position` on, the first in the highest place.
[[nodiscard]] inline std::uint64_t packed_bits_at(std::span<const std::uint64_t> packed,
                                                  std::size_t position) {
  const std::size_t offset = position % 64;
  return packed[position / 64] << offset | packed[position / 64 + 1] >> 1 >> (63 - offset);
}

}  // namespace rngscope::testu01
