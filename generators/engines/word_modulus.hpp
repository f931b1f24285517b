#pragma once

#include <algorithm>
#include <cstdint>

#include "rngscope/core/modular.hpp"

namespace rngscope {

/// Arithmetic modulo m < 2^64, with no division in it.
class WordModulus {
 public:
  /// A constant a < m with floor(a 2^64 / m), for Shoup's multiplication.
  struct Factor {
    std::uint64_t value = 0;
    std::uint64_t scaled = 0;
  };

  explicit WordModulus(std::uint64_t modulus) : modulus_{modulus} {}

  [[nodiscard]] Factor factor(std::uint64_t a) const {
    return {a, static_cast<std::uint64_t>((UInt128{a} << 64) / modulus_)};
  }

  /// a x mod m, for any x. The estimated quotient is at most 1 too small.
  [[nodiscard]] std::uint64_t multiply(Factor a, std::uint64_t x) const {
    const auto quotient = static_cast<std::uint64_t>(UInt128{a.scaled} * x >> 64);
    if (modulus_ >> 63 == 0) {
      const std::uint64_t rest = a.value * x - quotient * modulus_;
      return rest >= modulus_ ? rest - modulus_ : rest;
    }
    const UInt128 excess = UInt128{a.value} * x - UInt128{quotient} * modulus_ - modulus_;
    return static_cast<std::uint64_t>(excess) +
           (static_cast<std::uint64_t>(excess >> 64) & modulus_);
  }
  /// For x and y below m.
  [[nodiscard]] std::uint64_t add(std::uint64_t x, std::uint64_t y) const {
    return subtract(x, modulus_ - y);
  }
  [[nodiscard]] std::uint64_t subtract(std::uint64_t x, std::uint64_t y) const {
    return x - y + (modulus_ & -static_cast<std::uint64_t>(x < y));
  }

 private:
  std::uint64_t modulus_;
};

/// The top 64 bits of residues modulo m, or all of them if there are no more.
class LeadingWord {
 public:
  explicit LeadingWord(const BigInt& modulus)
      : dropped_{std::max<std::size_t>(bit_length(modulus - 1), 64) - 64},
        max_{BigInt{(modulus - 1) >> dropped_}.get_ui()} {}

  [[nodiscard]] std::size_t dropped_bits() const { return dropped_; }
  [[nodiscard]] std::uint64_t max() const { return max_; }
  [[nodiscard]] std::uint64_t of(const BigInt& value) const {
    const auto limb = static_cast<mp_size_t>(dropped_ / 64);
    const UInt128 pair = UInt128{mpz_getlimbn(value.get_mpz_t(), limb + 1)} << 64 |
                         mpz_getlimbn(value.get_mpz_t(), limb);
    return static_cast<std::uint64_t>(pair >> dropped_ % 64);
  }

 private:
  std::size_t dropped_;
  std::uint64_t max_;
};

}  // namespace rngscope
