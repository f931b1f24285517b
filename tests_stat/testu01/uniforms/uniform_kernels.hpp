#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/uniforms/segments.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

/// The inner loops of the tests on uniforms. They may load Chunk::kPadding words past the end.
namespace rngscope::testu01 {

/// The words whose value, without its r leading bits, lies in [alpha, beta).
struct WordInterval {
  WordInterval(int dropped, double alpha, double beta)
      : r{dropped},
        start{static_cast<std::uint32_t>(alpha * 0x1p32)},
        length{static_cast<std::uint32_t>((beta - alpha) * 0x1p32)} {}

  int r;
  std::uint32_t start;
  std::uint32_t length;
};

/// The places of the words that lie in the interval.
[[nodiscard]] std::vector<std::uint32_t> find_visits(Words words, WordInterval interval);
/// Counts each group of k words by how many of them lie in the interval.
void count_group_weights(Words words, std::size_t k, WordInterval interval,
                         std::span<std::uint64_t> counts);

/// Counts each hand of k words by its distinct values of s <= 6 bits.
void count_poker_hands(Words words, std::size_t k, int r, int s, std::span<std::uint64_t> counts);

/// A collector of coupons gives up after so many draws, and is counted as if it had needed one
/// more.
inline constexpr std::uint8_t kMostCouponDraws = 61;
/// Successive collections of all values of s <= 4 bits, as far as whole ones are sure to fit.
[[nodiscard]] std::vector<Segment> collect_coupons(Words words, int r, int s);

/// Element j is the number of stretches of j + 1 values that never fall (up) or never rise.
using MonotoneStretches = std::array<std::uint64_t, 7>;
[[nodiscard]] MonotoneStretches count_monotone_stretches(Words words, int r, bool up);

/// The sum of u[i] u[i + lag] - 1/4.
[[nodiscard]] double sum_lagged_products(Words words, int r, std::size_t lag);

/// Writes P[a product of t uniforms <= that of the group], for each group of t <= 30 words.
void place_products(Words words, int r, std::size_t t, std::span<double> places);

/// Counts each pair of words by the greatest common divisor of s <= 30 bits of each, as 0 if either
/// is 0. The last count takes all that are larger.
void count_common_divisors(Words words, int r, int s, std::span<std::uint64_t> counts);

}  // namespace rngscope::testu01
