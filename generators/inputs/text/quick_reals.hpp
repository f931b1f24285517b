#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>

#include "rngscope/generators/inputs/text/tokens.hpp"

/// Fast readers of the commonest spellings of a real. Each returns the end of the number, or
/// `first` if the text needs parse_real_token().
namespace rngscope {

/// Of a short decimal. It is then one double divided by another, which rounds correctly.
inline constexpr std::size_t kMostExactDigits = 15;

/// Appends to `number` the digits that start the 8 bytes at `text`, and returns how many they are.
/// It has no branch on their count, which varies at random under %g.
inline int append_digits(const char* text, std::uint64_t& number) {
  static constexpr std::array<std::uint64_t, 9> kPowers{
      1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  bytes ^= '0' * kEachByte;
  const std::uint64_t above_nine = ((bytes + (0x80 - 10) * kEachByte) | bytes) & 0x80 * kEachByte;
  const int count = std::countr_zero(above_nine) / 8;
  if (count == 0) return 0;
  // Neighbours are joined into numbers of 2, 4 and 8 digits.
  bytes <<= 8 * (8 - count);
  bytes = (10 * bytes + (bytes >> 8)) & 0x00ff00ff00ff00ff;
  bytes = (100 * bytes + (bytes >> 16)) & 0x0000ffff0000ffff;
  number = number * kPowers[count] + ((10'000 * bytes + (bytes >> 32)) & 0xffffffff);
  return count;
}

/// [-]digits`mark`digits, with at most kMostExactDigits in all.
inline const char* read_short_decimal(const char* first, const char* last, char mark,
                                      double& value) {
  static constexpr std::array<double, kMostExactDigits> kPowers{
      1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const char* const start = first + (*first == '-' ? 1 : 0);
  const char* at = start;
  std::uint64_t digits = 0;
  const auto read_digits = [&] {
    for (; at < last && is_digit(*at); ++at) digits = 10 * digits + (*at - '0');
  };
  read_digits();
  if (at == start || at == last || *at != mark) return first;
  const char* const fraction = ++at;
  if (last - at >= 8) at += append_digits(at, digits);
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
