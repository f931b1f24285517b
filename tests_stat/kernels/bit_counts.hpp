#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/block.hpp"

namespace rngscope {

/// How often each bit of a little-endian 64-bit word was 1.
struct BitCounts {
  std::array<std::uint64_t, 64> ones{};

  /// The count for one bit of words of this layout; two 32-bit words share each 64-bit one.
  [[nodiscard]] std::uint64_t at(int bit, const WordLayout& layout) const {
    return ones[bit] + (layout.width == 32 ? ones[bit + 32] : 0);
  }
};

void count_ones(std::span<const std::byte> bytes, BitCounts& counts);
/// Counts the ones of a XOR b, over the length of `a`.
void count_differences(std::span<const std::byte> a, const std::byte* b, BitCounts& counts);

/// Reads whole rows of w = ones.size() / 8 bytes, a multiple of 64, and adds to ones[b w + c] the
/// rows in whose byte c bit b is 1.
void count_ones_by_column(std::span<const std::byte> bytes, std::span<std::uint32_t> ones);
/// The same, for counts that stay below 256.
void add_ones_by_column(std::span<const std::byte> bytes, std::span<std::uint8_t> ones);

[[nodiscard]] std::uint64_t sum_of_bytes(std::span<const std::uint8_t> bytes);

/// The number of ones in each unit: 1, 2, 4 or a multiple of 8 bytes, at most 4096.
void hamming_weights(std::span<const std::byte> bytes, std::size_t unit_bytes,
                     std::vector<std::uint16_t>& weights);

}  // namespace rngscope
