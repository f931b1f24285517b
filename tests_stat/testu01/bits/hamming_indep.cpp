#include "rngscope/tests_stat/testu01/bits/hamming_indep.hpp"

#include <algorithm>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// Pairs of weights that expect kMinClassCount have a class each, by rows. All others share the
/// last one.
class WeightPairClasses {
 public:
  WeightPairClasses(std::size_t pairs, std::size_t length) {
    const std::vector<double> law = binomial_law(length, 0.5);
    const auto is_common = [&](double probability) {
      return static_cast<double>(pairs) * probability >= kMinClassCount;
    };
    while (!is_common(law[lowest_] * law[length / 2])) ++lowest_;
    rare_ = length + 1 - 2 * lowest_;
    double rare_probability = 0;
    for (std::uint32_t a = 0; a <= length; ++a) {
      for (std::uint32_t b = 0; b <= length; ++b) {
        if (is_common(law[a] * law[b])) {
          common_cells_.push_back(cell(a, b));
          probabilities_.push_back(law[a] * law[b]);
        } else {
          rare_probability += law[a] * law[b];
        }
      }
    }
    probabilities_.push_back(rare_probability);
  }

  /// Pairs are counted in a table with one row and one column for all the weights that are rare.
  [[nodiscard]] std::size_t cells() const { return std::size_t{rare_ + 1} * (rare_ + 1); }
  [[nodiscard]] std::size_t cell(std::uint32_t a, std::uint32_t b) const {
    return std::min(a - lowest_, rare_) * (rare_ + 1) + std::min(b - lowest_, rare_);
  }

  [[nodiscard]] ClassFit fit(std::span<const std::uint64_t> table, std::uint64_t pairs) const {
    std::vector<std::uint64_t> counts;
    for (const std::size_t common : common_cells_) {
      counts.push_back(table[common]);
      pairs -= table[common];
    }
    counts.push_back(pairs);
    return fit_classes(counts, probabilities_);
  }

 private:
  std::uint32_t lowest_ = 0;
  std::uint32_t rare_ = 0;
  std::vector<std::size_t> common_cells_;
  std::vector<double> probabilities_;
};

}  // namespace

double HammingIndep::words() const {
  return static_cast<double>(replications * 2 * n * words_for(L, s));
}

void HammingIndep::check() const {
  require_bits_of_a_word("HammingIndep", r, s, replications);
  require(L >= static_cast<std::size_t>(s) && L <= 4096, "HammingIndep", "s <= L <= 4096");
  require(n >= 200 && n >= 20 * L, "HammingIndep", "n >= 200 and n >= 20 L");
}

Measurements HammingIndep::run(WordStream& stream) const {
  check();
  const BitStrings blocks{r, s, L};
  const WeightPairClasses classes{n, L};
  const auto count_pairs = [&](const Chunk& chunk, std::span<std::uint64_t> own) {
    const std::vector<std::uint32_t> weights = hamming_weights(chunk.words, blocks);
    for (std::size_t i = 0; i < weights.size(); i += 2)
      ++own[classes.cell(weights[i], weights[i + 1])];
  };
  return {sum_of(replicate(replications, [&] {
    return classes.fit(
        count_classes(stream, {n, 2 * blocks.words_each()}, classes.cells(), count_pairs), n);
  }))};
}

}  // namespace rngscope::testu01
