#pragma once

#include <cstddef>
#include <vector>

#include "rngscope/core/big_integer.hpp"

namespace rngscope {

/// Bits needed to write a non-negative integer; 1 for zero.
[[nodiscard]] inline std::size_t bit_length(const BigInt& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}
[[nodiscard]] inline bool is_power_of_two(const BigInt& value) {
  return mpz_popcount(value.get_mpz_t()) == 1;
}
[[nodiscard]] inline BigInt power_of_two(std::size_t exponent) { return BigInt{1} << exponent; }
[[nodiscard]] BigInt integer_power(const BigInt& base, std::size_t exponent);

/// In [0, modulus), for a value of either sign.
[[nodiscard]] BigInt residue(const BigInt& value, const BigInt& modulus);
/// A negative exponent needs a base that is coprime to the modulus.
[[nodiscard]] BigInt power_mod(const BigInt& base, const BigInt& exponent, const BigInt& modulus);

/// x -> multiplier * x + increment.
struct AffineMap {
  BigInt multiplier;
  BigInt increment;
};

/// The map applied `count` times, modulo `modulus`.
[[nodiscard]] AffineMap iterate(const AffineMap& map, const BigInt& count, const BigInt& modulus);

/// x[n] = a[0] x[n-1] + ... + a[k-1] x[n-k] mod m, with coefficients in [0, m).
struct ModularRecurrence {
  BigInt modulus;
  std::vector<BigInt> coefficients;

  [[nodiscard]] std::size_t order() const { return coefficients.size(); }
  /// The k weights g with x[n + distance] = g[0] x[n] + ... + g[k-1] x[n+k-1] for every n: the
  /// coefficients of z^distance modulo the characteristic polynomial.
  [[nodiscard]] std::vector<BigInt> weights(const BigInt& distance) const;
  /// The k values that come as far after `state` (k values, oldest first) as the weights say.
  [[nodiscard]] std::vector<BigInt> jump(std::vector<BigInt> state,
                                         const std::vector<BigInt>& jump_weights) const;
};

}  // namespace rngscope
