#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

#include "rngscope/core/integers.hpp"

namespace rngscope {

/// The arithmetic of a Mersenne Twister (Matsumoto and Nishimura, 1998), with the constants of a
/// standard engine: x[k + n] = x[k + m] xor A (top of x[k], rest of x[k + 1]).
template <class WordType, class Constants>
struct Twister {
  using Word = WordType;
  using Standard = Constants;
  static constexpr int kBits = Constants::word_size;
  static constexpr std::size_t kWords = Constants::state_size;
  static constexpr std::size_t kMiddle = Constants::shift_size;
  static constexpr auto kLowerMask = static_cast<Word>(low_mask(Constants::mask_bits));
  static constexpr auto kLastRow = static_cast<Word>(Constants::xor_mask);

  static constexpr Word times_matrix(Word joined) {
    return joined >> 1 ^ (-(joined & 1) & kLastRow);
  }

  /// The word that follows the kWords at x.
  template <class Stored>
  static Word twist(const Stored* x) {
    return static_cast<Word>(x[kMiddle]) ^
           times_matrix(static_cast<Word>((x[0] & ~kLowerMask) | (x[1] & kLowerMask)));
  }

  /// Sets the top of x[0] and the rest of x[1], so that twist(x) is x[kWords].
  template <class Stored>
  static void untwist(Stored* x) {
    const auto product = static_cast<Word>(x[kWords] ^ x[kMiddle]);
    const Word was_odd = product >> (kBits - 1);
    const Word joined = (product ^ (-was_odd & kLastRow)) << 1 | was_odd;
    x[0] = joined & ~kLowerMask;
    x[1] = (x[1] & ~kLowerMask) | (joined & kLowerMask);
  }

  static constexpr Word temper(Word x) {
    x ^= x >> Constants::tempering_u & static_cast<Word>(Constants::tempering_d);
    x ^= x << Constants::tempering_s & static_cast<Word>(Constants::tempering_b);
    x ^= x << Constants::tempering_t & static_cast<Word>(Constants::tempering_c);
    return x ^ x >> Constants::tempering_l;
  }

  static constexpr Word untemper(Word y) {
    // Each pass settles as many more bits as the shift is long.
    const auto undo = [&y](std::size_t shift, auto part) {
      Word x = y;
      for (std::size_t known = shift; known < kBits; known += shift) x = y ^ part(x, shift);
      y = x;
    };
    const auto left = [](auto mask) {
      return [mask](Word x, std::size_t shift) { return x << shift & static_cast<Word>(mask); };
    };
    const auto right = [](auto mask) {
      return [mask](Word x, std::size_t shift) { return x >> shift & static_cast<Word>(mask); };
    };
    undo(Constants::tempering_l, right(~Word{0}));
    undo(Constants::tempering_t, left(Constants::tempering_c));
    undo(Constants::tempering_s, left(Constants::tempering_b));
    undo(Constants::tempering_u, right(Constants::tempering_d));
    return y;
  }
};

using Twister32 = Twister<std::uint32_t, std::mt19937>;
using Twister64 = Twister<std::uint64_t, std::mt19937_64>;

}  // namespace rngscope
