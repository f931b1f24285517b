#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rngscope/core/results/structure.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// No search is tried on fewer values.
inline constexpr std::size_t kFewestOutputs = 512;
/// A relation whose confirmation has a larger ln p than this is not worth a sentence.
inline constexpr double kLogUnconfirmed = -7;

/// A source's first values, from which the searches learn and then confirm.
struct Outputs {
  std::span<const std::uint64_t> values;
  Range range;

  /// The number of possible values, R.
  [[nodiscard]] double range_size() const { return static_cast<double>(range.max - range.min) + 1; }
  /// Each value as a fraction of the range, in 64-bit fixed point: wrapping is reduction modulo 1.
  [[nodiscard]] std::vector<std::uint64_t> fractions() const;
  /// Differences of the fractions: the first lose any additive constant, the second any Weyl
  /// sequence. Modulo 1 they are as independent and uniform as the values are.
  [[nodiscard]] std::vector<std::uint64_t> steps(int order) const;
  /// The values in another order. What holds for these too follows from the law of one value, as
  /// when bits are stuck or biased, and says nothing of successive ones.
  [[nodiscard]] std::vector<std::uint64_t> shuffled() const;
};

/// The period 1, if the outputs never change. They then obey every relation, and this says why.
[[nodiscard]] std::optional<Structure> find_constant(const Outputs& outputs);

/// The distance from a fixed-point fraction to the nearest integer.
[[nodiscard]] constexpr std::uint64_t distance_to_integer(std::uint64_t fraction) {
  return fraction >> 63 != 0 ? 0 - fraction : fraction;
}

}  // namespace rngscope
