#pragma once

#include <cstdint>

#include "rngscope/core/integers.hpp"

/// Arithmetic on the digits of a word in a small base.
namespace rngscope {

/// The least m with base^m >= n.
[[nodiscard]] constexpr int digits_needed(std::uint64_t n, unsigned base) {
  int digits = 0;
  for (UInt128 reach = 1; reach < n; reach *= base) ++digits;
  return digits;
}

/// base^exponent, which must be below 2^64.
[[nodiscard]] constexpr std::uint64_t integer_power(std::uint64_t base, int exponent) {
  std::uint64_t power = 1;
  for (int i = 0; i < exponent; ++i) power *= base;
  return power;
}

/// The least prime that divides n >= 2, by trial division.
[[nodiscard]] constexpr std::uint64_t least_prime_factor(std::uint64_t n) {
  if (n % 2 == 0) return 2;
  for (std::uint64_t divisor = 3; divisor <= n / divisor; divisor += 2) {
    if (n % divisor == 0) return divisor;
  }
  return n;
}

}  // namespace rngscope
