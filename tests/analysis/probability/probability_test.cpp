#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/probability/tails_reference.hpp"
#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/analysis/probability/goodness_of_fit.hpp"

namespace rngscope {
namespace {

Tails tails_of(const test::TailCase& c) {
  const auto count = static_cast<std::uint64_t>(std::abs(c.x));
  switch (c.law) {
    case test::TailLaw::chi_square:
      return chi_square_tails(c.x, c.first);
    case test::TailLaw::poisson:
      return poisson_tails(count, c.first);
    case test::TailLaw::binomial:
      return binomial_tails(count, static_cast<std::uint64_t>(c.first), c.second);
    default:
      return normal_tails(c.x);
  }
}

TEST(Tails, AgreeWithMultiplePrecisionDownTo1eMinus5000) {
  for (const test::TailCase& c : test::kTailCases) {
    const Tails tails = tails_of(c);
    EXPECT_NEAR((c.upper ? tails.log_upper : tails.log_lower) / std::numbers::ln10, c.log10_p,
                1e-7 * std::abs(c.log10_p))
        << "parameter " << c.first << ", x " << c.x;
  }
}

TEST(Tails, WorstOfManyIsSidaksLaw) {
  EXPECT_NEAR(std::exp(worst_of(std::log(0.01), 10).log_upper), 1 - std::pow(0.99, 10), 1e-14);
  EXPECT_DOUBLE_EQ(worst_of(-5000, 10).log_upper, -5000 + std::log(10));
}

TEST(AndersonDarling, MatchesThePublishedCriticalValuesAndItsAsymptote) {
  EXPECT_NEAR(std::exp(anderson_darling_tails(1.933).log_upper), 0.10, 1e-4);
  EXPECT_NEAR(std::exp(anderson_darling_tails(2.492).log_upper), 0.05, 1e-4);
  EXPECT_NEAR(anderson_darling_tails(1 - 1e-9).log_upper, anderson_darling_tails(1).log_upper,
              1e-6);
  // The largest weight dominates: P[A^2 > z] ~ sqrt(3 / (pi z)) e^-z.
  EXPECT_NEAR(anderson_darling_tails(900).log_upper,
              0.5 * std::log(3 / (std::numbers::pi * 900)) - 900, 1e-3);
}

TEST(KolmogorovSmirnov, SeesAShiftAndAGrid) {
  std::vector<double> grid(1'000'000);
  for (std::size_t i = 0; i < grid.size(); ++i) grid[i] = (static_cast<double>(i) + 0.5) / 1e6;
  EXPECT_LT(kolmogorov_smirnov(grid).tails.log_lower, -1000);
  for (double& u : grid) u *= 1 - 1.3581e-3;  // Kolmogorov's 5% point is 1.3581.
  EXPECT_NEAR(std::exp(kolmogorov_smirnov(grid).tails.log_upper), 0.05, 3e-4);
}

TEST(GTest, HoldsItsLevelOutToTheFailingThreshold) {
  // Exact enumeration of the hardest case: two cells, one expecting the minimum count.
  constexpr std::size_t kTrials = 3300;
  const std::vector<double> law = binomial_law(kTrials, 0.01);
  for (const double level : {1e-3, 1e-7, 1e-11}) {
    double rejected = 0;
    for (std::uint64_t k = 0; k <= kTrials; ++k) {
      const auto fit = g_test(std::vector{k, kTrials - k}, std::vector{0.01, 0.99});
      if (fit->tails.log_two_sided() <= std::log(level)) rejected += law[k];
    }
    EXPECT_LT(rejected, level);
    EXPECT_GT(rejected, level / 10);
  }
}

TEST(GTest, PoolsRareCellsAndGivesUpOnTooFew) {
  const std::vector<double> quarters(4, 0.25);
  EXPECT_EQ(g_test(std::vector<std::uint64_t>(4, 20), quarters)->degrees_of_freedom, 1U);
  EXPECT_FALSE(g_test(std::vector<std::uint64_t>(4, 10), quarters));
}

void expect_law(const std::vector<double>& law, const std::vector<double>& enumerated) {
  ASSERT_EQ(law.size(), enumerated.size());
  for (std::size_t k = 0; k < law.size(); ++k) EXPECT_NEAR(law[k], enumerated[k], 1e-12) << k;
}

TEST(CombinatorialLaws, WalksMatchEnumeration) {
  std::vector<double> weight(13), maximum(13), returns(7), first_up(5);
  for (unsigned walk = 0; walk < 4096; ++walk) {
    int position = 0, highest = 0, zeros = 0;
    for (int step = 0; step < 12; ++step) {
      position += (walk >> step & 1) != 0 ? 1 : -1;
      highest = std::max(highest, position);
      zeros += position == 0 ? 1 : 0;
    }
    weight[std::popcount(walk)] += 0x1p-12;
    maximum[highest] += 0x1p-12;
    returns[zeros] += 0x1p-12;
    first_up[std::min(std::countr_zero(walk), 4)] += 0x1p-12;
  }
  expect_law(binomial_law(12, 0.5), weight);
  expect_law(walk_maximum_law(12), maximum);
  expect_law(walk_returns_law(12), returns);
  expect_law(geometric_law(0.5, 5), first_up);
}

TEST(CombinatorialLaws, OccupancyMatchesEnumeration) {
  std::vector<double> distinct(5), complete_at(9);
  double collisions = 0;
  for (unsigned draws = 0; draws < 1U << 14; ++draws) {
    unsigned seen = 0;
    int completed = 8;
    for (int i = 0; i < 7; ++i) {
      seen |= 1U << (draws >> (2 * i) & 3);
      if (seen == 15) completed = std::min(completed, i + 1);
    }
    distinct[std::popcount(seen)] += 0x1p-14;
    complete_at[completed] += 0x1p-14;
    collisions += (7 - std::popcount(seen)) * 0x1p-14;
  }
  expect_law(distinct_values_law(4, 7), distinct);
  expect_law(coupon_collector_law(4, 9), complete_at);
  EXPECT_NEAR(expected_collisions(7, 4), collisions, 1e-12);
  EXPECT_NEAR(expected_collisions(400, 10000), 7.875174473, 1e-8);
}

}  // namespace
}  // namespace rngscope
