#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "rngscope/analysis/estimators/control_variates.hpp"
#include "rngscope/analysis/estimators/intervals.hpp"
#include "rngscope/analysis/estimators/output_analysis.hpp"
#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/analysis/estimators/variance_reduction.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::ElementsAre;

constexpr double kQuarterPi = std::numbers::pi / 4;
constexpr std::uint64_t kDraws = 200'000;

double circle(double x) { return std::sqrt(1 - x * x); }
double circle_at_random(Uniforms& u) { return circle(u()); }

class Estimators : public ::testing::Test {
 protected:
  EngineSource<std::mt19937_64> source{std::mt19937_64{1}};
  Uniforms uniforms{source};
};

/// The estimate is pi/4 within 4 standard errors, and has the exact variance within 3%.
void expect_quarter_pi(const Estimate& estimate, double variance) {
  EXPECT_NEAR(estimate.value, kQuarterPi, 4 * estimate.standard_error);
  EXPECT_NEAR(estimate.variance_per_term() / variance, 1, 0.03);
}

TEST(Tally, KeepsItsPrecisionUnderALargeMeanHoweverItIsFilled) {
  const std::vector<double> values{1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 4, 1e9 + 15};
  Tally one_by_one;
  for (const double value : values) one_by_one.add(value);
  Tally merged;
  merged.merge(Tally{std::span{values}.first(2)});
  merged.merge(Tally{});
  merged.merge(Tally{std::span{values}.last(3)});
  for (const Tally& tally : {one_by_one, merged, Tally{values}}) {
    EXPECT_DOUBLE_EQ(tally.mean(), 1e9 + 5);
    EXPECT_NEAR(tally.variance(), 130.0 / 4, 1e-5);
    EXPECT_NEAR(tally.skewness(), 180 / std::pow(26, 1.5), 1e-6);
  }
  EXPECT_TRUE(std::isnan(Tally{}.mean()));
}

TEST(TimeAverage, WeighsEachValueByItsDuration) {
  TimeAverage queue{10, 1};
  queue.update(12, 4);
  queue.update(13, 0);
  EXPECT_DOUBLE_EQ(queue.average(20), 0.6);
  EXPECT_REFUSED(queue.update(12, 1), "before the last");
}

TEST(Intervals, MatchTheTables) {
  Tally hits;
  for (int i = 0; i < 1000; ++i) hits.add(i < 882 ? 1 : 0);
  EXPECT_NEAR(hits.variance(), 0.10418018018, 1e-10);
  EXPECT_NEAR(normal_interval(hits.estimate()).half_width(), 0.020005, 1e-6);
  EXPECT_NEAR(student_interval({0, 1, 10}).high, 2.262157, 1e-6);
  EXPECT_NEAR(chebyshev_interval({0, 1, 10}, 0.96).high, 5, 1e-12);
  EXPECT_NEAR(proportion_interval(0, 10).high, 0.27753, 1e-5);
  EXPECT_REFUSED(normal_interval({}, 95), "not between 0 and 1");
  EXPECT_REFUSED(student_interval({0, 1, 1}), "needs 2 terms");
}

TEST(Intervals, BoundAQuantileByOrderStatistics) {
  std::vector<double> sample(100);
  for (std::size_t i = 0; i < 100; ++i) sample[i] = static_cast<double>(i * 37 % 100 + 1);
  const QuantileEstimate median = sample_quantile(sample, 0.5);
  EXPECT_THAT((std::vector{median.interval.low, median.value, median.interval.high}),
              ElementsAre(40, 50, 61));
  EXPECT_EQ(sample_quantile(sample, 0.07).value, 7);
  EXPECT_TRUE(std::isinf(sample_quantile(sample, 0.99).interval.high));
  EXPECT_REFUSED(sample_quantile({}, 0.5), "empty");
}

TEST_F(Estimators, StopAtTheTargetWidthButNotOnAVarianceOfZero) {
  const auto [estimate, reached] =
      replicate_to_width(circle_at_random, uniforms, {.half_width = 0.002});
  EXPECT_TRUE(reached);
  EXPECT_NEAR(static_cast<double>(estimate.count), 0.0498164 * std::pow(1.96 / 0.002, 2), 1500);
  const auto rare = [](Uniforms& u) { return u() < 1e-12 ? 1.0 : 0.0; };
  EXPECT_FALSE(
      replicate_to_width(rare, uniforms, {.half_width = 0.1, .max_replications = 999}).reached);
}

TEST_F(Estimators, BatchMeansFindTheVarianceOfAnAutoregressionOnlyInLongBatches) {
  std::vector<double> series(401'000);
  double x = 1000;
  for (double& value : series) value = x = 0.9 * x + uniforms() - 0.5;
  const BatchMeans wide = batch_means(series, {.warm_up = 1000, .batches = 400});
  EXPECT_TRUE(wide.independent);
  EXPECT_EQ(wide.batch_size, 1000U);
  EXPECT_NEAR(wide.estimate.standard_error / std::sqrt(100.0 / 12 / 400'000), 1, 0.12);
  EXPECT_NEAR(wide.estimate.value, 0, 4 * wide.estimate.standard_error);
  EXPECT_FALSE(batch_means(series, {.warm_up = 1000, .batches = 40'000}).independent);
  EXPECT_REFUSED(batch_means(series, {.warm_up = 401'001}), "do not fill");
}

TEST(Accuracy, SplitsTheErrorIntoBiasAndVariance) {
  const EstimatorAccuracy accuracy = estimator_accuracy(std::vector{4.0, 12.0}, 5, 2);
  EXPECT_THAT((std::vector{accuracy.bias, accuracy.variance, accuracy.mse, accuracy.relative_error,
                           accuracy.efficiency}),
              ElementsAre(3, 16, 25, 1, 0.02));
}

TEST(Quadrature, HasTheKnownErrorOnPowers) {
  EXPECT_DOUBLE_EQ(trapezoid_rule([](double x) { return x * x; }, 0, 1, 10), 1.0 / 3 + 1.0 / 600);
  EXPECT_DOUBLE_EQ(simpson_rule([](double x) { return x * x * x; }, 1, 3, 2), 20);
  EXPECT_REFUSED(simpson_rule(circle, 0, 1, 3), "even");
}

TEST_F(Estimators, HaveTheExactVariancesOnTheQuarterCircle) {
  expect_quarter_pi(hit_or_miss(circle, {}, uniforms, kDraws), 0.168547888);
  expect_quarter_pi(replicate(circle_at_random, uniforms, kDraws), 0.049816392);
  expect_quarter_pi(antithetic_variates(circle_at_random, 1, uniforms, kDraws), 0.006857865);
  const auto sloped = [](Uniforms& u) {
    const double x = (3 - std::sqrt(9 - 8 * u())) / 2;
    return WeightedDraw{circle(x), 1 / (1.5 - x)};
  };
  expect_quarter_pi(importance_sampling(sloped, uniforms, kDraws), 0.009884364);
  EXPECT_REFUSED(hit_or_miss(circle, {.height = 0.5}, uniforms, 99), "outside [0, 0.5]");
}

TEST_F(Estimators, SelfNormalisedWeightsNeedNoConstant) {
  // The mean of the density 2x from uniforms: the variance is the integral of 4x^2 (x - 2/3)^2.
  const auto draw = [](Uniforms& u) {
    const double x = u();
    return WeightedDraw{x, 700 * x};
  };
  const Estimate estimate = self_normalised_importance_sampling(draw, uniforms, kDraws);
  EXPECT_NEAR(estimate.value, 2.0 / 3, 4 * estimate.standard_error);
  EXPECT_NEAR(estimate.variance_per_term(), 8.0 / 135, 0.001);
}

TEST_F(Estimators, NeymanAllocationBeatsProportional) {
  const std::vector<Stratum> halves{{0.5, [](Uniforms& u) { return circle(u() / 2); }},
                                    {0.5, [](Uniforms& u) { return circle(0.5 + u() / 2); }}};
  const std::vector<double> deviations{std::sqrt(0.00039028695), std::sqrt(0.00986090939)};
  const auto neyman = neyman_allocation(halves, deviations, kDraws);
  EXPECT_THAT(neyman, ElementsAre(33187, 166813));
  expect_quarter_pi(stratified_sampling(halves, neyman, uniforms), 0.014174758);
  expect_quarter_pi(stratified_sampling(halves, proportional_allocation(halves, kDraws), uniforms),
                    0.020502393);
  EXPECT_THAT(neyman_allocation(halves, std::vector{1.0, 0.0}, 10), ElementsAre(8, 2));
  EXPECT_REFUSED(proportional_allocation(std::span{halves}.first(1), 10), "add up to 0.5");
}

TEST_F(Estimators, ControlVariatesFindTheOptimalCoefficients) {
  std::vector<double> x(kDraws);
  uniforms.fill(x);
  std::vector<double> outputs = x;
  std::vector<double> squares = x;
  for (double& value : outputs) value = circle(value);
  for (double& value : squares) value = (1 - value) * (1 - value);
  const ControlVariate square{squares, 1.0 / 3};
  const ControlledEstimate one = control_variates(outputs, std::vector{square});
  expect_quarter_pi(one.estimate, 0.017878382);
  EXPECT_NEAR(one.coefficients[0], 0.599419, 0.005);
  EXPECT_NEAR(std::sqrt(one.r_squared), 0.800696, 0.003);
  EXPECT_NEAR(control_variates(outputs, std::vector{square, square}).estimate.value,
              one.estimate.value, 1e-9);

  for (std::size_t i = 0; i < kDraws; ++i) outputs[i] = 1 + 2 * squares[i] - 3 * x[i];
  const ControlledEstimate two = control_variates(outputs, std::vector{square, {x, 0.5}});
  EXPECT_NEAR(two.estimate.value, 1.0 / 6, 1e-9);
  EXPECT_NEAR(two.coefficients[1], -3, 1e-9);
}

TEST_F(Estimators, CommonRandomNumbersKeepSystemsInStep) {
  const auto first = [](Uniforms& u) { return u(); };
  const auto second = [](Uniforms& u) {
    const double shared = u();
    return shared + u() / 10;
  };
  const PairedEstimate paired = common_random_numbers(first, second, 2, uniforms, kDraws);
  EXPECT_NEAR(paired.difference.value, 0.05, 4 * paired.difference.standard_error);
  EXPECT_NEAR(paired.variance_reduction(), 201, 4);
}

TEST_F(Estimators, AShiftedGridReducesTheVarianceOfALineByItsSize) {
  std::vector<double> grid(16);
  for (std::size_t i = 0; i < grid.size(); ++i) grid[i] = static_cast<double>(i) / 16;
  const RqmcTally tally =
      randomly_shifted_qmc([](Uniforms& u) { return u(); }, grid, 1, uniforms, 10'000);
  EXPECT_NEAR(tally.estimate().value, 0.5, 4 * tally.estimate().standard_error);
  EXPECT_NEAR(tally.monte_carlo_variance(), 1.0 / 12, 1e-4);
  EXPECT_NEAR(tally.variance_reduction(), 16, 0.6);
}

}  // namespace
}  // namespace rngscope
