#include "rngscope/tests_stat/applications/validate.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <random>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/streams.hpp"
#include "rngscope/reports/json.hpp"
#include "rngscope/tests_stat/applications/checks.hpp"

namespace rngscope {
namespace {

using ::testing::HasSubstr;

/// `count` values of a function, and then the end.
class FunctionSource final : public Source {
 public:
  FunctionSource(Range range, std::uint64_t count, std::function<std::uint64_t()> next)
      : range_{range}, left_{count}, next_{std::move(next)} {}
  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<std::uint64_t> values) override {
    values = values.first(std::min<std::uint64_t>(values.size(), left_));
    std::ranges::generate(values, std::ref(next_));
    left_ -= values.size();
    return values.size();
  }

 private:
  Range range_;
  std::uint64_t left_;
  std::function<std::uint64_t()> next_;
};

Report validate(std::string_view generator, const RunOptions& options) {
  return validate_generator(*make_generator(generator, 1), options);
}

Report validate_set(std::string_view spec, const RunOptions& options) {
  return validate_points(make_point_set(spec, 1), Randomization::none, 1, options);
}

const SimulatedAnswer& main_answer(const Report& report) {
  return report.validation->models.at(0).answers.at(0);
}

std::string json_of(Report report) {
  report.seconds = 0;
  return report_to_json(report);
}

/// The mean, distribution and coverage checks on `count` draws that claim to be exponential.
std::vector<Statistic> check_exponential(std::size_t count, const std::function<double()>& draw) {
  const Quantity quantity{
      .name = "x",
      .truth = 1,
      .law = BinnedLaw::from_cdf([](double x) { return 1 - std::exp(-x); }, 0, 4)};
  std::vector<double> values(count);
  std::ranges::generate(values, draw);
  Observations seen{quantity, true};
  seen.add(values);
  return seen.statistics();
}

TEST(Checks, HaveUniformPValuesAndTrueCoverageOnASkewedLaw) {
  std::mt19937_64 engine{1};
  std::exponential_distribution<double> exponential;
  std::vector<double> means;
  std::vector<double> laws;
  Tally coverage;
  for (std::size_t run = 0; run < kMinEdfSample; ++run) {
    const auto statistics = check_exponential(2304, [&] { return exponential(engine); });
    means.push_back(std::exp(statistics[0].tails->log_lower));
    laws.push_back(std::exp(statistics[1].tails->log_lower));
    coverage.add(statistics[2].value);
  }
  for (std::vector<double>* p : {&means, &laws}) {
    std::ranges::sort(*p);
    EXPECT_GT(kolmogorov_smirnov(*p).tails.log_upper, std::log(1e-3));
  }
  EXPECT_NEAR(coverage.mean(), 0.95, 0.012);
}

TEST(Checks, EachCatchesItsOwnKindOfError) {
  std::mt19937_64 engine{2};
  std::exponential_distribution<double> exponential;
  const auto fails = [](const Statistic& statistic) { return statistic.log_p() < std::log(1e-9); };
  EXPECT_TRUE(fails(check_exponential(200'000, [&] { return 1.03 * exponential(engine); })[0]));

  std::uniform_real_distribution<double> flat{0, 2};
  const auto wrong_shape = check_exponential(200'000, [&] { return flat(engine); });
  EXPECT_FALSE(fails(wrong_shape[0]));
  EXPECT_TRUE(fails(wrong_shape[1]));

  double held = 0;
  int calls = 0;
  const auto sticky = [&] { return calls++ % 64 == 0 ? held = exponential(engine) : held; };
  EXPECT_TRUE(fails(check_exponential(200'000, sticky)[2]));
  EXPECT_EQ(check_exponential(100, sticky)[0].detail, "needs 2304 replications, got 100");
}

TEST(Validate, PassesAGoodGeneratorWithTheSameNumbersOnAnyThreads) {
  const Report one = validate("mt19937", {.max_bytes = 20'000'000, .threads = 1});
  EXPECT_EQ(one.verdict, Verdict::pass);
  EXPECT_EQ(one.bytes, 20'000'000U);
  EXPECT_EQ(json_of(one), json_of(validate("mt19937", {.max_bytes = 20'000'000, .threads = 0})));
  EXPECT_EQ(json_of(report_from_json(json_of(one))), json_of(one));
}

TEST(Validate, FailsRanduAndTheToyLcgAtTheFirstLook) {
  for (const char* generator : {"randu", "toy-lcg"}) {
    const Report report = validate(generator, {});
    EXPECT_EQ(report.verdict, Verdict::fail) << generator;
    EXPECT_LT(report.bytes, 128 * kMiB) << generator;
  }
}

TEST(Validate, FailsLaggedGeneratorsOnWrongAnswers) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "needs 10^8 uniforms";
  const Report ising = validate("lfib:op=xor,r=103,k=250", {.only = {"ising"}});
  EXPECT_EQ(ising.verdict, Verdict::fail);
  const SimulatedAnswer& heat = ising.validation->models.at(0).answers.at(1);
  EXPECT_LT(heat.high, *heat.truth);
  EXPECT_EQ(validate("swb:b=2^31,r=8,k=48", {.only = {"binomial:n=100,p=0.2,method=sum,runs=4e5"}})
                .verdict,
            Verdict::fail);
}

TEST(Validate, EndsAndFailsOnAConstantSource) {
  for (const std::uint64_t value : {0U, 0x80000000U, 0xffffffffU}) {
    FunctionSource constant{Range::of_bits(32), kMaxUInt64, [value] { return value; }};
    const Report report = validate_generator(constant, {.max_bytes = 8 * kMiB});
    EXPECT_EQ(report.verdict, Verdict::fail);
    EXPECT_EQ(json_of(report_from_json(json_of(report))), json_of(report));
  }
  FunctionSource corner{Range::of_bits(32), kMaxUInt64, [] { return 0; }};
  EXPECT_THAT(
      validate_generator(corner, {.only = {"samplers:kind=disk-rejection"}}).results[0].detail,
      HasSubstr("never ended"));
}

TEST(Validate, IsFairToDiceAndToShortInput) {
  std::mt19937_64 engine{3};
  FunctionSource dice{{1, 6}, 10'000'000, [&] { return 1 + engine() % 6; }};
  EXPECT_EQ(validate_generator(dice).verdict, Verdict::pass);

  FunctionSource few{Range::of_bits(64), 1000, std::ref(engine)};
  const Report report = validate_generator(few);
  EXPECT_EQ(report.verdict, Verdict::inconclusive);
  EXPECT_THAT(report.results[0].detail, HasSubstr("replications, got"));
}

TEST(Validate, ShowsAnApproximateSamplerWithoutJudgingIt) {
  const Report report =
      validate("mt19937", {.only = {"binomial:n=25,p=0.04,method=normal,runs=1e5"}});
  EXPECT_TRUE(report.results.empty());
  EXPECT_TRUE(report.validation->models.at(0).approximate);
  EXPECT_GT(*main_answer(report).z, 10);
}

TEST(Validate, RunsExactlyTheReplicationsAskedForAndStopsWhenTold) {
  const Report report = validate("mt19937", {.only = {"asian:d=3,n=1001", "ruin:c=5,n=77"}});
  EXPECT_EQ(report.validation->models.at(0).replications, 1001U);
  EXPECT_EQ(report.validation->models.at(1).replications, 77U);

  std::atomic<bool> interrupt{false};
  const Report stopped = validate(
      "mt19937", {.stop = Stop{interrupt}, .on_progress = [&](auto, auto) { interrupt = true; }});
  EXPECT_EQ(stopped.verdict, Verdict::inconclusive);
  EXPECT_LE(stopped.bytes, 16 * kMiB);
}

TEST(Validate, ComparesConfigurationsOnCommonRandomNumbers) {
  for (const char* generator : {"mrg32k3a", "sfc64"}) {
    const Report report =
        validate(generator, {.only = {"mm1:lambda=0.5,n=5000", "mm1:lambda=0.51"}});
    const SimulatedAnswer& difference = report.validation->models.at(0).answers.at(6);
    EXPECT_EQ(difference.quantity, "B - A: average wait");
    EXPECT_NEAR(difference.estimate, 0.51 / 0.49 - 1, 4 * difference.standard_error);
    EXPECT_GT(*difference.variance_reduction, 100);
  }
}

TEST(Validate, GivesEachComparedReplicationASubstream) {
  RandomStream stream{"mrg32k3a", 1};
  Tally firsts;
  for (int i = 0; i < 100; ++i, stream.reset_next_substream()) firsts.add(stream.next_double());
  const Report report = validate("mrg32k3a", {.only = {"uniform:n=100", "uniform:max=2"}});
  EXPECT_NEAR(main_answer(report).estimate, firsts.mean(), 1e-9);
}

TEST(ValidatePoints, ReproducesTheReferenceVariancesOfTheAsianOption) {
  struct Case {
    const char* points;
    const char* model;
    double variance;
  };
  for (const auto& [points, model, variance] :
       {Case{"korobov:n=101,a=12,s=2", "asian:d=2,n=4000", 79.70},
        Case{"korobov:n=101,a=12,s=12", "asian:d=12,n=2000", 96.60},
        Case{"sobol:n=1024,s=2,first=index", "asian:d=2,n=3000", 1.740}}) {
    const Report report = validate_set(points, {.only = {model}});
    EXPECT_EQ(report.verdict, Verdict::pass);
    EXPECT_NEAR(main_answer(report).rqmc->variance_per_point / variance, 1, 0.15) << points;
  }
}

TEST(ValidatePoints, FindsTheKnownSlopes) {
  const RunOptions smooth{.only = {"integral:f=cosine"}};

  EXPECT_NEAR(*main_answer(validate_set("lattice:n=1024,z=1", smooth)).rqmc->slope, -2, 0.1);
  // The first points of a set that starts with i/n are not a smaller set of its kind.
  EXPECT_GT(*main_answer(validate_set("sobol:n=1024,s=2,first=index", smooth)).rqmc->slope, -3.3);
  const Report scrambled = validate_points(make_point_set("sobol:n=1024,s=1", 1),
                                           Randomization::nested_scramble, 1, smooth);
  EXPECT_NEAR(*main_answer(scrambled).rqmc->slope, -3, 0.1);
}

TEST(ValidatePoints, FailsOnlyPointsWorseThanRandomAndSkipsWhatDoesNotFit) {
  const RunOptions small{.max_bytes = 8 * kMiB};
  EXPECT_EQ(
      validate_set("korobov:n=65521,a=1,s=2", {.only = {"pi4:method=hit-or-miss,n=16"}}).verdict,
      Verdict::fail);
  const Report random = validate_set("random-points:n=257,s=2", small);
  EXPECT_EQ(random.verdict, Verdict::pass);
  EXPECT_LE(random.bytes, 8 * kMiB);
  EXPECT_EQ(json_of(report_from_json(json_of(random))), json_of(random));

  // One random set is often several times worse than their average, which is no flaw.
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    EXPECT_EQ(validate_points(make_point_set("random-points:n=64,s=1", seed), Randomization::shift,
                              seed, {.alpha = 1e-3, .only = {"integral:f=cosine"}})
                  .verdict,
              Verdict::pass);
  }

  const Report narrow = validate_set("sobol:n=64,s=5", {.only = {"san13"}});
  EXPECT_EQ(narrow.verdict, Verdict::inconclusive);
  EXPECT_EQ(narrow.results.at(0).detail, "needs 13 dimensions, got 5");
}

}  // namespace
}  // namespace rngscope
