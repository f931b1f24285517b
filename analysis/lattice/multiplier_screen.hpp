#pragma once

#include <array>
#include <cstddef>

#include "rngscope/core/big_integer.hpp"

namespace rngscope {

/// Turns down poor LCG multipliers in machine integers, far faster than the exact spectral test.
/// It runs LLL on the dual lattice one dimension at a time, and stops at the first vector that is
/// too short. Doubles only steer the reduction: the vectors are exact, so a refusal is a proof.
class MultiplierScreen {
 public:
  static constexpr std::size_t kMaxDimension = 12;

  /// Whether the modulus is small enough: up to 2^120, or a power of two up to 2^128.
  [[nodiscard]] static bool handles(const BigInt& modulus);
  MultiplierScreen(const BigInt& modulus, std::size_t dimensions);

  /// True only if some S_t of the multiplier, which is in [2, m), is below `merit`.
  [[nodiscard]] bool rejects(UInt128 multiplier, double merit) const;

 private:
  UInt128 modulus_;  ///< 0 for 2^128.
  std::size_t dimensions_;
  std::array<double, kMaxDimension + 1> ideal_squares_{};
};

}  // namespace rngscope
