#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "rngscope/generators/inputs/text/tokens.hpp"

/// Fast readers of the commonest spellings of a real. Each returns the end of the number, or
/// `first` if the text needs parse_real_token().
namespace rngscope {

/// Of a short decimal. It is then one double divided by another, which rounds correctly.
inline constexpr std::size_t kMostExactDigits = 15;

/// [-]digits`mark`digits, with at most kMostExactDigits in all.
inline const char* read_short_decimal(const char* first, const char* last, char mark,
                                      double& value) {
  static constexpr std::array<double, kMostExactDigits> kPowers{
      1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const char* const start = first + (*first == '-' ? 1 : 0);
  const char* at = start;
  std::uint64_t digits = 0;
  const auto read_digits = [&] {
    for (; at < last && digit_value(*at) < 10; ++at) digits = 10 * digits + digit_value(*at);
  };
  read_digits();
  if (at == start || at == last || *at != mark) return first;
  const char* const fraction = ++at;
  read_digits();
  const bool has_exponent = at < last && (*at | 0x20) == 'e';
  if (has_exponent || static_cast<std::size_t>(at - start) > kMostExactDigits + 1) return first;
  const double magnitude =
      static_cast<double>(static_cast<std::int64_t>(digits)) / kPowers[at - fraction];
  value = start == first ? magnitude : -magnitude;
  return at;
}

inline const char* read_real(const char* first, const char* last, double& value) {
  const auto [end, error] = std::from_chars(first, last, value);
  return error == std::errc{} ? end : first;
}

/// The same with a decimal comma, in at most 31 characters.
inline const char* read_real_with_comma(const char* first, const char* last, double& value) {
  std::array<char, 32> copy{};
  char* const end =
      std::copy_n(first, std::min<std::size_t>(last - first, copy.size()), copy.data());
  char* const mark = std::find_if(copy.data(), end, [](char c) { return c == ',' || c == '.'; });
  if (mark == end || *mark == '.') return first;
  *mark = '.';
  const auto length = static_cast<std::size_t>(read_real(copy.data(), end, value) - copy.data());
  return length < copy.size() ? first + length : first;
}

}  // namespace rngscope
