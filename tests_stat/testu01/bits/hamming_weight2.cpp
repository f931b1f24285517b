#include "rngscope/tests_stat/testu01/bits/hamming_weight2.hpp"

#include <algorithm>

#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {

double HammingWeight2::words() const {
  const std::size_t whole_words = replications * (n / L) * words_for(L, s);
  return static_cast<double>(whole_words);
}

void HammingWeight2::check() const {
  require_bits_of_a_word("HammingWeight2", r, s, replications);
  require(L >= 1000 && L <= n && L <= std::size_t{1} << 24, "HammingWeight2",
          "1000 <= L <= n and L <= 2^24");
}

Measurements HammingWeight2::run(WordStream& stream) const {
  check();
  const BitStrings blocks{r, s, L};
  const auto length = static_cast<double>(L);
  const std::size_t count = n / L;
  return {sum_of(replicate(replications, [&] {
    double sum = 0;
    fold_chunks(
        stream, {count, blocks.words_each()},
        [&](const Chunk& chunk) { return hamming_weights(chunk.words, blocks); },
        [&](const std::vector<std::uint32_t>& weights) {
          for (const double weight : weights) sum += (2 * weight - length) * (2 * weight - length);
        });
    const auto freedom = static_cast<double>(count);
    // Weights are whole numbers, so a fit within one unit a block is no rarer than one at one unit.
    const double judged = std::max(sum, 4 * freedom) / length;
    return ClassFit{sum / length, freedom, GTest{judged, count, chi_square_tails(judged, freedom)}};
  }))};
}

}  // namespace rngscope::testu01
