#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "rngscope/core/integers.hpp"

namespace rngscope {

/// A way that runtimes make one value of the top bits of two 32-bit words.
struct WordPair {
  int high_bits;
  int low_bits;
  bool high_first;
  bool adds_signed;  ///< The low word is added as a signed number, and so may borrow.
  std::string_view text;

  [[nodiscard]] constexpr int bits() const { return high_bits + low_bits; }
  [[nodiscard]] constexpr std::uint64_t join(std::uint64_t first, std::uint64_t second) const {
    if (!high_first) std::swap(first, second);
    return ((first >> (32 - high_bits)) - borrow(second)) << low_bits | second >> (32 - low_bits);
  }
  /// The two words in order, with zeros for the bits that were dropped.
  [[nodiscard]] constexpr std::array<std::uint64_t, 2> part(std::uint64_t value) const {
    const std::uint64_t low = (value & low_mask(low_bits)) << (32 - low_bits);
    const std::uint64_t high =
        ((value >> low_bits) + borrow(low)) << (32 - high_bits) & low_mask(32);
    return high_first ? std::array{high, low} : std::array{low, high};
  }

 private:
  [[nodiscard]] constexpr std::uint64_t borrow(std::uint64_t low) const {
    return adds_signed ? low >> 31 : 0;
  }
};

inline constexpr WordPair kLowWordFirst{32, 32, false, false, "two words, the low half first"};
inline constexpr WordPair kHighWordFirst{32, 32, true, false, "two words, the high half first"};
inline constexpr WordPair kJavaLong{32, 32, true, true, "two words, as in Java's nextLong()"};
inline constexpr WordPair kJavaDouble{26, 27, true, false,
                                      "26 and 27 bits of two words, as in Java's nextDouble()"};
inline constexpr WordPair kPythonDouble{
    27, 26, true, false, "27 and 26 bits of two words, as in random() of Python and NumPy"};
inline constexpr std::array kWordPairs{kLowWordFirst, kHighWordFirst, kJavaLong, kJavaDouble,
                                       kPythonDouble};

}  // namespace rngscope
