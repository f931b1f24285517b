#pragma once

#include <string_view>
#include <vector>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/spec.hpp"

/// The integers of a generator's spec, which may be wider than 64 bits. A bad one throws Error.
namespace rngscope {

/// No modulus in a spec is above 2^kMaxModulusBits.
inline constexpr unsigned kMaxModulusBits = 4096;

/// An integer in [min, max]. `what` names it in the error.
[[nodiscard]] BigInt parse_between(std::string_view text, std::string_view what, const BigInt& min,
                                   const BigInt& max);
/// The parameter as an integer in [min, max].
[[nodiscard]] BigInt big_parameter(const Spec& spec, std::string_view key, const BigInt& min,
                                   const BigInt& max);
/// The parameter as a list of at most `most` integers, of any size and sign.
[[nodiscard]] std::vector<BigInt> big_parameters(const Spec& spec, std::string_view key,
                                                 std::size_t most);

}  // namespace rngscope
