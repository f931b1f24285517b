#pragma once

#include <gmpxx.h>

#include <string_view>

#include "rngscope/core/integers.hpp"

namespace rngscope {

using BigInt = mpz_class;

/// The largest integer that a user may write has this many bits.
inline constexpr unsigned kMaxIntegerBits = 1U << 20;

/// Reads a signed sum of decimal or hexadecimal numbers and powers: 69069, 0xff, 2^31-1, 1e6.
/// `what` names the value in the error message.
[[nodiscard]] BigInt parse_big_integer(std::string_view text, std::string_view what);

[[nodiscard]] BigInt to_big(UInt128 value);
/// The value modulo 2^128.
[[nodiscard]] UInt128 to_uint128(const BigInt& value);
/// The base-2 logarithm of a positive integer of any size.
[[nodiscard]] double log2_of(const BigInt& value);

}  // namespace rngscope
