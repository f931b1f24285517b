#include <algorithm>
#include <cmath>

#include "rngscope/analysis/gf2/rank.hpp"
#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope::crush {
namespace {

/// Unlike std::popcount, this is inlined and vectorised without any instruction-set flag.
constexpr std::uint32_t count_ones(std::uint32_t x) {
  x -= x >> 1 & 0x55555555;
  x = (x & 0x33333333) + (x >> 2 & 0x33333333);
  x = (x + (x >> 4)) & 0x0f0f0f0f;
  x += x >> 8;
  return (x + (x >> 16)) & 0x3f;
}

}  // namespace

double MatrixRank::words() const { return static_cast<double>(n * size * words_for(size, s)); }

Measurements MatrixRank::run(Stream& stream) const {
  const std::size_t row_words = (size + 63) / 64;
  std::vector<std::uint64_t> matrix(size * row_words);
  std::vector<std::uint64_t> counts(size + 1);
  for (std::size_t i = 0; i < n; ++i) {
    std::ranges::fill(matrix, 0);
    for (std::size_t row = 0; row < size; ++row) {
      std::size_t column = 0;
      for (const std::uint32_t word : stream.take(words_for(size, s))) {
        const std::size_t width = std::min(static_cast<std::size_t>(s), size - column);
        const std::uint64_t bits = bits_after(r, static_cast<int>(width), word);
        std::uint64_t* const to = &matrix[row * row_words + column / 64];
        to[0] |= bits << column % 64;
        if (column % 64 + width > 64) to[1] |= bits >> (64 - column % 64);
        column += width;
      }
    }
    ++counts[binary_rank(matrix, row_words)];
  }
  std::vector<double> law(size + 1);
  for (std::size_t rank = 0; rank <= size; ++rank)
    law[rank] = std::exp(log_rank_probability(size, size, rank));
  return {chi_square(counts, law)};
}

double HammingIndep::words() const { return static_cast<double>(2 * n * words_for(length, s)); }

Measurements HammingIndep::run(Stream& stream) const {
  const auto next_weight = [&, block_words = words_for(length, s)] {
    std::uint32_t weight = 0;
    for (const std::uint32_t word : stream.take(block_words))
      weight += count_ones(bits_after(r, s, word));
    return weight;
  };
  const std::size_t weights = length + 1;
  std::vector<std::uint64_t> pairs(weights * weights);
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t first = next_weight();
    ++pairs[first * weights + next_weight()];
  }
  // All the pairs that are too rare for a class of their own share the last one.
  const std::vector<double> law = binomial_law(length, 0.5);
  std::vector<std::uint64_t> counts;
  std::vector<double> probabilities;
  std::uint64_t rare_count = 0;
  double rare_probability = 0;
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    const double probability = law[pair / weights] * law[pair % weights];
    if (static_cast<double>(n) * probability >= kMinClassCount) {
      counts.push_back(pairs[pair]);
      probabilities.push_back(probability);
    } else {
      rare_count += pairs[pair];
      rare_probability += probability;
    }
  }
  counts.push_back(rare_count);
  probabilities.push_back(rare_probability);
  return {chi_square(counts, probabilities)};
}

}  // namespace rngscope::crush
