#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/block.hpp"

/// Searches that are cheap enough to run over all of the input.
namespace rngscope {

/// The first word from `start` on whose bits under `mask` equal `a` or `b`; else block.words().
[[nodiscard]] std::size_t find_either(const Block& block, std::size_t start, std::uint64_t mask,
                                      std::uint64_t a, std::uint64_t b);

/// How many words equal, under `mask`, the word `lag` before them.
[[nodiscard]] std::uint64_t count_equal_at_lag(const Block& block, std::size_t lag,
                                               std::uint64_t mask);

/// How many of the 16-bit pieces of `bytes` equal `value`.
[[nodiscard]] std::uint64_t count_equal_pieces(std::span<const std::byte> bytes,
                                               std::uint16_t value);

/// Appends each `width`-bit value v, cut from `bytes`, for which v + offset <= limit modulo
/// 2^width.
void append_within(std::span<const std::byte> bytes, int width, std::uint64_t offset,
                   std::uint64_t limit, std::vector<std::uint64_t>& kept);

}  // namespace rngscope
