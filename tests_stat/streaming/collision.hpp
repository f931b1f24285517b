#pragma once

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/analysis/sorting.hpp"
#include "rngscope/tests_stat/streaming/point_rounds.hpp"

namespace rngscope::streaming {

/// Knuth's collision test on tuples.
///
/// Statistic: the points that fall in an occupied cell.
/// Null law:  Poisson, with the exact mean; both tails count.
/// Valid if:  n <= k / 256, where the true variance is within 1% of the mean, and below it.
class Collision final : public PointRounds<std::uint32_t> {
 public:
  static constexpr TestDescription kDescription{
      "collision", "Tuples that fall in the same cell of a fine grid",
      "Points coincide too often or too seldom, so fine structure in several dimensions is wrong."};

  Collision(const Options& options, const WordLayout& layout)
      : PointRounds{"collisions", options, layout, options.log2_points + 8} {}

  [[nodiscard]] std::unique_ptr<StreamingTest> narrowed(std::size_t /*only*/) override {
    return with_more_rounds<Collision>();
  }

 private:
  [[nodiscard]] std::uint64_t count(std::span<std::uint32_t> round) const override {
    sort_words(round);
    return count_repeats<std::uint32_t>(round);
  }
  [[nodiscard]] double mean_per_round(double n, double k) const override {
    return expected_collisions(n, k);
  }
};

}  // namespace rngscope::streaming
