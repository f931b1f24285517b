#pragma once

#include <cstdint>
#include <span>

/// What is worked out for every permutation of 0 to n - 1. `inverse` gives each item's place.
namespace rngscope::rows {

/// Writes the doubles whose bits `row` holds as integers. False unless all are whole and below
/// 2^32.
[[nodiscard]] bool take_whole_numbers(std::span<const std::uint64_t> row, std::uint32_t* numbers);
/// Modulo 2^64.
[[nodiscard]] std::uint64_t weighted_sum(std::span<const std::uint32_t> deck,
                                         const std::uint64_t* weights);

struct DeckCounts {
  std::uint32_t rises = 0;
  std::uint32_t inverse_rises = 0;
  std::uint32_t successions = 0;  ///< Items that are followed by the next higher one.
  std::uint32_t fixed_points = 0;
  std::uint32_t cycles = 0;
};

/// It may leave both in disorder.
[[nodiscard]] DeckCounts count_in_deck(std::span<std::uint32_t> deck,
                                       std::span<std::uint32_t> inverse);

}  // namespace rngscope::rows
