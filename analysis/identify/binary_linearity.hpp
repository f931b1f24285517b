#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "rngscope/core/results/structure.hpp"

namespace rngscope {

struct BitComplexity {
  int bit = 0;
  std::size_t degree = 0;  ///< Its linear complexity over GF(2).
  double log_p = 0;        ///< ln P[a complexity at least as far from half the length].
};

/// The sequence of one bit of every word.
[[nodiscard]] BitComplexity bit_complexity(std::span<const std::uint64_t> words, int bit);

/// If a bit of `profile` follows a recurrence, its degree and every bit that does. A recurrence of
/// degree L is fixed by 2L terms; all later ones confirm it.
[[nodiscard]] std::optional<Structure> describe_binary_linearity(
    std::span<const std::uint64_t> words, int bits, std::span<const BitComplexity> profile);

}  // namespace rngscope
