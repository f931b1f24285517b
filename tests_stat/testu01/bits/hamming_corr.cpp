#include "rngscope/tests_stat/testu01/bits/hamming_corr.hpp"

#include <cmath>

#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {

double HammingCorr::words() const {
  return static_cast<double>(replications * n * words_for(L, s));
}

void HammingCorr::check() const {
  require_bits_of_a_word("HammingCorr", r, s, replications);
  require(L >= static_cast<std::size_t>(s) && L <= 32767, "HammingCorr", "s <= L <= 32767");
  require(n >= 10000, "HammingCorr", "n >= 10000");
}

Measurements HammingCorr::run(WordStream& stream) const {
  check();
  const BitStrings blocks{r, s, L};
  // The sum of (2a - L)(2b - L) over the weights a and b of neighbours.
  const auto sum_of_products = [&](const Chunk& chunk) {
    const std::vector<std::uint32_t> weights = hamming_weights(chunk.with_history(), blocks);
    std::uint64_t products = 0;
    std::uint64_t ones = 0;
    for (std::size_t i = 1; i < weights.size(); ++i) {
      products += std::uint64_t{weights[i - 1]} * weights[i];
      ones += weights[i - 1] + weights[i];
    }
    return static_cast<double>(4 * products + (weights.size() - 1) * L * L) -
           static_cast<double>(2 * L * ones);
  };
  return {sum_of(replicate(replications, [&] {
    double sum = 0;
    fold_chunks(stream,
                {.count = n, .words_each = blocks.words_each(), .history = blocks.words_each()},
                sum_of_products, [&](double part) { sum += part; });
    const double z = sum / (static_cast<double>(L) * std::sqrt(static_cast<double>(n - 1)));
    return NormalScore{z, z};
  }))};
}

}  // namespace rngscope::testu01
