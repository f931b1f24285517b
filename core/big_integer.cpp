#include "rngscope/core/big_integer.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <optional>
#include <string>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope {
namespace {

bool is_hexadecimal(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0X");
}

std::optional<BigInt> parse_literal(std::string_view text) {
  const bool hex = is_hexadecimal(text);
  if (hex) text.remove_prefix(2);
  const auto is_digit = [hex](unsigned char c) { return hex ? std::isxdigit(c) : std::isdigit(c); };
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  return BigInt{std::string{text}, hex ? 16 : 10};
}

std::optional<BigInt> parse_term(std::string_view text, std::string_view what) {
  const std::size_t mark = text.find_first_of(is_hexadecimal(text) ? "^" : "^eE");
  auto left = parse_literal(text.substr(0, mark));
  if (!left || mark == std::string_view::npos) return left;
  const auto exponent =
      parse_literal(text.substr(mark + (text.substr(mark + 1).starts_with('+') ? 2 : 1)));
  if (!exponent) return std::nullopt;
  const bool is_power = text[mark] == '^';
  const BigInt base = is_power ? *left : BigInt{10};
  if (*exponent > kMaxIntegerBits ||
      (base > 1 && exponent->get_d() * log2_of(base) > kMaxIntegerBits)) {
    refuse("{}: {} is too large; the limit is 2^{}", what, excerpt(text), kMaxIntegerBits);
  }
  BigInt power;
  mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent->get_ui());
  return is_power ? power : BigInt{*left * power};
}

/// The next sign, passing over that of an exponent, as in 1e+06.
std::size_t term_end(std::string_view text) {
  const std::size_t sign = text.find_first_of("+-");
  const bool in_exponent = sign != std::string_view::npos && sign > 0 && text[sign] == '+' &&
                           (text[sign - 1] == 'e' || text[sign - 1] == 'E') &&
                           text.substr(0, sign).find_first_of("xX") == std::string_view::npos;
  return in_exponent ? text.find_first_of("+-", sign + 1) : sign;
}

}  // namespace

BigInt parse_big_integer(std::string_view text, std::string_view what) {
  constexpr int kMaxTerms = 64;
  std::string_view rest = trim(text);
  BigInt sum;
  for (int terms = 0; terms < kMaxTerms; ++terms) {
    const bool negative = rest.starts_with('-');
    if (negative || rest.starts_with('+')) rest.remove_prefix(1);
    const std::size_t end = term_end(rest);
    const auto term = parse_term(trim(rest.substr(0, end)), what);
    if (!term) break;
    sum += negative ? BigInt{-*term} : *term;
    if (end == std::string_view::npos) return sum;
    rest.remove_prefix(end);
  }
  refuse("{}: {} is not an integer; write it like 16807, 0x41a7 or 2^31-1", what, excerpt(text));
}

BigInt to_big(UInt128 value) {
  return (BigInt{static_cast<std::uint64_t>(value >> 64)} << 64) +
         static_cast<std::uint64_t>(value);
}

UInt128 to_uint128(const BigInt& value) {
  BigInt low;
  mpz_fdiv_r_2exp(low.get_mpz_t(), value.get_mpz_t(), 128);
  return UInt128{BigInt{low >> 64}.get_ui()} << 64 | low.get_ui();
}

double log2_of(const BigInt& value) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  return static_cast<double>(exponent) + std::log2(mantissa);
}

}  // namespace rngscope
