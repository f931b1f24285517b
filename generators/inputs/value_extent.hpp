#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>

#include "rngscope/core/integers.hpp"

/// What integers from outside say about the range that they were drawn from.
namespace rngscope {

/// Integers as the data writes them, both ends included.
struct Interval {
  Int128 min = 0;
  Int128 max = 0;

  /// Every value of a word.
  [[nodiscard]] static constexpr Interval of_word(int bits, bool is_signed) {
    const Int128 size = Int128{1} << bits;
    return is_signed ? Interval{-size / 2, size / 2 - 1} : Interval{0, size - 1};
  }
  [[nodiscard]] double size() const { return static_cast<double>(max - min + 1); }
  [[nodiscard]] bool holds(const Interval& other) const {
    return min <= other.min && other.max <= max;
  }
  [[nodiscard]] bool is_bits() const { return min == 0 && (max & (max + 1)) == 0; }
  /// Of the largest offset from `min`.
  [[nodiscard]] int bits() const {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(max - min)));
  }
  /// "1..6"
  [[nodiscard]] std::string text() const;
  /// "--range 1..6" or "--bits 31".
  [[nodiscard]] std::string flag() const;
  friend bool operator==(const Interval&, const Interval&) = default;
};

/// A summary of values, in order.
struct ValueExtent {
  Interval seen{Int128{1} << 64, -(Int128{1} << 64)};
  std::uint64_t count = 0;
  std::uint64_t falls = 0;      ///< Values below the one before.
  std::uint64_t used_bits = 0;  ///< Those that are 1 in any value.
  std::uint64_t edges = 0;      ///< Bits that differ from the next higher one in any value.
  bool has_zero = false;
  Int128 last = 0;
  /// The first few thousand values, less the very first, give these sums.
  static constexpr std::uint64_t kMostSummed = 4096;
  Int128 origin = 0;
  double sum = 0;
  double sum_of_squares = 0;
  std::uint64_t step = 0;    ///< Their greatest common divisor.
  unsigned last_digits = 0;  ///< Bit d: one of the values themselves ends in the decimal digit d.

  void add(Int128 value) {
    if (count < kMostSummed) {
      if (count == 0) origin = value;
      const auto offset = static_cast<double>(value - origin);
      sum += offset;
      sum_of_squares += offset * offset;
      if (step != 1)
        step = std::gcd(
            step, static_cast<std::uint64_t>(value > origin ? value - origin : origin - value));
      last_digits |= 1U << static_cast<std::uint64_t>(value < 0 ? -value : value) % 10;
    }
    seen = {std::min(seen.min, value), std::max(seen.max, value)};
    falls += count > 0 && value < last ? 1 : 0;
    used_bits |= static_cast<std::uint64_t>(value);
    edges |= static_cast<std::uint64_t>(value ^ value >> 1);
    has_zero |= value == 0;
    last = value;
    ++count;
  }

  /// Whether some range could make them random: they go up and down, unlike a constant or a count.
  [[nodiscard]] bool is_lively() const;
  /// Whether lively values miss more of the ends of `range` than chance allows, and are not so
  /// uneven that this follows from a bias.
  [[nodiscard]] bool contradicts(const Interval& range) const;
  /// Whether they are lively, and all -1 or 1.
  [[nodiscard]] bool is_signs() const;
  /// Whether they span the faces of a die, the digits, a deck or the like: a range too usual, and
  /// too far from any word, to be the symptom of a fault.
  [[nodiscard]] bool spans_usual_range() const;
  /// The bits that vary, as "4..15", if lively values never use several of their lowest.
  [[nodiscard]] std::optional<std::string> bits_above_idle_ones() const;
  /// The same, if they are narrower signed values that were written as unsigned words.
  [[nodiscard]] std::optional<std::string> bits_below_extended_sign() const;
  /// If they plainly leave gaps, so that no range holds them evenly: why, and what to do.
  [[nodiscard]] std::optional<std::string> gaps_text() const;
  /// The range of which they are a uniform sample, where that is evident: they have met its ends,
  /// or have come close to round ones. If they are all the values, their own extremes will do.
  [[nodiscard]] std::optional<Interval> likely_range(bool are_all) const;
};

}  // namespace rngscope
