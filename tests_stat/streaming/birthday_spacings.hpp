#pragma once

#include "rngscope/tests_stat/streaming/duplicates.hpp"
#include "rngscope/tests_stat/streaming/point_rounds.hpp"

namespace rngscope::streaming {

/// Marsaglia's birthday spacings, on a circle of k cells.
///
/// Statistic: the gaps between neighbouring points that repeat another gap.
/// Null law:  Poisson. Pairs of equal gaps number n (n - 1)^2 / 4k on average; allowing for triples
///            multiplies that by 1 - 2 n^2 / 9k.
/// Valid if:  n^2 <= k / 256. The mean is then right to about one part in 10^5, which 2^24 rounds
///            cannot resolve.
template <class Cell>
class BirthdaySpacings final : public PointRounds<Cell> {
 public:
  static constexpr TestDescription kDescription{
      "lattice", "Repeated spacings between points of a fine grid",
      "Successive draws lie on a regular pattern of planes, so whole regions of space are missed."};

  BirthdaySpacings(const RoundOptions& options, const WordLayout& layout)
      : PointRounds<Cell>{"repeated spacings", options, layout, 2 * options.log2_points + 8} {}

  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t /*only*/) override {
    return this->template with_more_rounds<BirthdaySpacings>();
  }

 private:
  [[nodiscard]] std::uint64_t count(std::span<Cell> round) const override {
    sort_words(round);
    const auto around =
        static_cast<Cell>((round.front() - round.back()) & low_mask(this->cell_bits()));
    for (std::size_t i = 0; i + 1 < round.size(); ++i) round[i] = round[i + 1] - round[i];
    round.back() = around;
    return count_duplicates(round);
  }
  [[nodiscard]] double mean_per_round(double n, double k) const override {
    return n * (n - 1) * (n - 1) / (4 * k) * (1 - 2 * n * n / (9 * k));
  }
};

}  // namespace rngscope::streaming
