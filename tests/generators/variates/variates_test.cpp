#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/variates/composite.hpp"
#include "rngscope/generators/variates/continuous.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/generators/variates/vectors.hpp"
#include "support/refusal.hpp"
#include "support/simd_targets.hpp"

namespace rngscope {
namespace {

using ::testing::DoubleEq;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;

/// Gives its values in order, once or for ever.
class Scripted final : public Source {
 public:
  Scripted(Range range, std::vector<std::uint64_t> values, bool repeat = false)
      : range_{range}, values_{std::move(values)}, repeat_{repeat} {}
  [[nodiscard]] Range range() const override { return range_; }
  std::size_t fill(std::span<std::uint64_t> out) override {
    std::size_t count = 0;
    while (count < out.size() && (repeat_ || next_ < values_.size())) {
      out[count++] = values_[next_++ % values_.size()];
    }
    return count;
  }

 private:
  Range range_;
  std::vector<std::uint64_t> values_;
  bool repeat_;
  std::size_t next_ = 0;
};

class Sampling : public ::testing::Test {
 protected:
  /// Expects `draw()` to be uniform on (0, 1), at a false-alarm rate of 1e-6.
  template <class Draw>
  static void expect_uniform(Draw draw) {
    std::vector<double> values(50'000);
    std::ranges::generate(values, draw);
    std::ranges::sort(values);
    EXPECT_GT(kolmogorov_smirnov(values).tails.log_two_sided(), std::log(1e-6));
  }

  EngineSource<std::mt19937> source_{std::mt19937{7}};
  Uniforms uniforms_{source_};
};

TEST(Uniforms, AreMidpointsAndNeverReachAnEnd) {
  Scripted wide{Range::of_bits(64), {0, ~std::uint64_t{0}}};
  Uniforms uniforms{wide};
  EXPECT_EQ(uniforms.next(), 0x1p-53);
  EXPECT_EQ(uniforms.next(), 1 - 0x1p-53);
  EXPECT_THROW(uniforms.next(), EndOfUniforms);
  EXPECT_EQ(uniforms.used(), 2U);

  Scripted minstd{{1, 2147483646}, {1, 2147483646}};
  Uniforms shifted{minstd};
  EXPECT_DOUBLE_EQ(shifted.next(), 0.5 / 2147483646);
  EXPECT_EQ(shifted.next_cell(), 2147483645U);
}

TEST(Uniforms, JoinNarrowValuesAndHonourTheLimit) {
  Scripted bytes{Range::of_bits(8), {0x12, 0x34, 0x56, 0x78}, true};
  Uniforms uniforms{bytes, 2};
  EXPECT_EQ(uniforms.next(), (0x12345678 + 0.5) / 0x1p32);
  EXPECT_EQ(uniforms.next_cell(), 0x12345678U);
  EXPECT_THROW(uniforms.next(), EndOfUniforms);
}

TEST(Uniforms, ReadThePointsTheyAreGiven) {
  Uniforms uniforms{std::vector{0.0, 0.25}};
  EXPECT_EQ(uniforms.next(), Uniforms::kLowest);
  uniforms.reset(std::vector{1.0});
  EXPECT_EQ(UniformInteger(1, 6)(uniforms), 6);
  EXPECT_THROW(uniforms.next(), EndOfUniforms);
  EXPECT_EQ(uniforms.used(), 2U);
}

std::vector<double> probabilities_in_every_region() {
  std::vector<double> values;
  for (int i = 1; i < 1000; ++i) values.push_back(i / 1000.0);
  for (int k = 11; k <= 53; ++k)
    values.insert(values.end(), {std::ldexp(1.0, -k), 1 - std::ldexp(1.0, -k)});
  values.insert(values.end(), {1e-20, 1e-100, 1e-300});
  return values;
}

TEST(NormalQuantile, InvertsTheErrorFunction) {
  for (const double u : probabilities_in_every_region()) {
    const long double x = std::abs(normal_quantile(u));
    const long double density =
        std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi_v<long double>);
    const long double tail = std::erfc(x / std::numbers::sqrt2_v<long double>) / 2;
    EXPECT_LE(std::abs(tail - std::min(u, 1 - u)) / density, 1e-15 * x + 1e-19) << u;
    EXPECT_EQ(normal_quantile(u) < 0, u < 0.5);
  }
}

TEST(BlockQuantiles, AgreeWithTheScalarOnesAndBetweenSimdTargets) {
  const std::vector<double> uniforms = probabilities_in_every_region();
  std::vector<double> normals(uniforms.size());
  std::vector<double> exponentials(uniforms.size());
  normal_quantiles(uniforms, normals);
  exponential_quantiles(uniforms, exponentials);
  for (std::size_t i = 0; i < uniforms.size(); ++i) {
    EXPECT_NEAR(normals[i], normal_quantile(uniforms[i]), 2e-15 * std::abs(normals[i]));
    EXPECT_NEAR(exponentials[i], -std::log1p(-uniforms[i]), 1e-15 * exponentials[i]);
  }
  test::for_each_simd_target([&] {
    std::vector<double> again(uniforms.size());
    normal_quantiles(uniforms, again);
    EXPECT_EQ(again, normals);
    exponential_quantiles(uniforms, again);
    EXPECT_EQ(again, exponentials);
  });
}

TEST(Laws, MatchClosedForms) {
  struct Case {
    const char* spec;
    double x;
    double cdf;
    double density;
  };
  using std::exp;
  using std::numbers::pi;
  const double phi = exp(-0.5) / std::sqrt(2 * pi);
  for (const auto& [spec, x, cdf, density] :
       std::vector<Case>{{"uniform:min=-1,max=3", 0, 0.25, 0.25},
                         {"normal:mu=1,sigma=2", 3, 0.8413447460685429, phi / 2},
                         {"lognormal", exp(1), 0.8413447460685429, phi / exp(1)},
                         {"exponential:mean=4", 2, 1 - exp(-0.5), exp(-0.5) / 4},
                         {"exponential:lower=200", 201, 1 - exp(-1), exp(-1)},
                         {"weibull:shape=3,scale=2", 2, 1 - exp(-1), 1.5 * exp(-1)},
                         {"rayleigh:sigma=2", 2, 1 - exp(-0.5), exp(-0.5) / 2},
                         {"cauchy:location=1,scale=2", 3, 0.75, 1 / (4 * pi)},
                         {"gumbel:location=1,scale=2", 1, exp(-1), exp(-1) / 2},
                         {"gamma:shape=2,rate=1", 1, 1 - 2 * exp(-1), exp(-1)},
                         {"chi-square:df=2", 2, 1 - exp(-1), exp(-1) / 2},
                         {"beta:a=2,b=2", 0.25, 5.0 / 32, 9.0 / 8},
                         {"student-t:df=1", 1, 0.75, 1 / (2 * pi)},
                         {"uniform-int:min=-2,max=5", 0, 3.0 / 8, 1.0 / 8},
                         {"bernoulli:p=0.3", 0, 0.7, 0.7},
                         {"binomial:n=4,p=0.5", 1, 5.0 / 16, 0.25},
                         {"poisson:mean=2", 2, 5 * exp(-2), 2 * exp(-2)},
                         {"geometric:p=0.25,min=1", 2, 7.0 / 16, 3.0 / 16},
                         {"discrete:p=1/2/1,values=-1/0.5/7", 0.5, 0.75, 0.5}}) {
    SCOPED_TRACE(spec);
    const auto law = make_law(spec);
    EXPECT_NEAR(law->cdf(x), cdf, 1e-13);
    EXPECT_NEAR(law->survival(x), 1 - cdf, 1e-13);
    EXPECT_NEAR(law->density(x), density, 1e-13);
    EXPECT_NEAR(law->quantile(cdf - 1e-12), x, 1e-9);
  }
}

TEST_F(Sampling, LawsKnowTheirMoments) {
  for (const char* spec :
       {"uniform:min=2,max=5", "lognormal:sigma=0.3", "weibull:shape=1.5", "gumbel:scale=2",
        "gamma:shape=3,scale=2,method=rejection", "beta:a=2,b=5,method=rejection",
        "student-t:df=20", "uniform-int:max=3", "binomial:n=1000,p=0.9", "poisson:mean=1e4",
        "geometric:p=0.3,min=1", "discrete:p=1/2/3,values=-4/0/1"}) {
    const auto law = make_law(spec);
    std::vector<double> values(40'000);
    law->fill(uniforms_, values);
    double sum = 0;
    double squares = 0;
    for (const double x : values) {
      const double z = (x - *law->facts().mean) / std::sqrt(*law->facts().variance);
      sum += z;
      squares += z * z;
    }
    EXPECT_NEAR(sum / 40'000, 0, 0.025) << spec;
    EXPECT_NEAR(squares / 40'000, 1, 0.07) << spec;
  }
  EXPECT_FALSE(make_law("cauchy")->facts().mean);
}

TEST(Laws, MarkApproximateMethods) {
  EXPECT_TRUE(make_law("normal:method=sum-of-12")->facts().approximate);
  EXPECT_TRUE(make_law("binomial:n=100,p=0.5,method=normal")->facts().approximate);
  EXPECT_FALSE(make_law("normal:method=box-muller")->facts().approximate);
}

TEST(Laws, RefuseBadSpecs) {
  EXPECT_REFUSED(make_law("nromal"), "did you mean 'normal'");
  EXPECT_REFUSED(make_law("normal:sigma=0"), "sigma must be above 0");
  EXPECT_REFUSED(make_law("normal:lower=2,upper=1"), "no values from 2 to 1");
  EXPECT_REFUSED(make_law("normal:lower=9,method=box-muller"), "truncation by rejection");
  EXPECT_REFUSED(make_law("binomial:n=10,p=1.5"), "p must be from 0 to 1");
  EXPECT_REFUSED(make_law("poisson:mean=1e19"), "mean must be from 0 to ");
  EXPECT_REFUSED(make_law("uniform-int:min=-1,max=2^64-1"), "max - min");
  EXPECT_REFUSED(make_law("discrete:p=1/-1"), "negative");
  EXPECT_REFUSED(make_law("discrete:p=1/1,values=2/2"), "given twice");
  EXPECT_TRUE(is_law("Poisson:mean=x"));
  EXPECT_FALSE(is_law("mt19937"));
}

TEST(ConstantSource, CannotHangALoop) {
  int stuck = 0;
  for (const std::uint64_t constant : {0U, 1U << 31, ~0U}) {
    Scripted source{Range::of_bits(32), {constant}, true};
    Uniforms uniforms{source};
    std::vector<Sampler> samplers{
        [](Uniforms& u) { return uniform_in_disk(u, DiskMethod::rejection).x; },
        RejectionSampler::under_box([](double x) { return x * (1 - x); }, 0, 1, 0.25, 1000)};
    for (const char* spec : {"normal:method=rejection", "normal:lower=1,upper=2,method=box-muller",
                             "gamma:shape=0.5,method=rejection", "beta:a=2,b=3,method=rejection",
                             "uniform-int:max=2", "uniform-int:max=1e18",
                             "poisson:mean=8,method=arrivals", "geometric:p=0.1,method=trials"}) {
      samplers.emplace_back(
          [law = std::shared_ptr<Law>{make_law(spec)}](Uniforms& u) { return law->sample(u); });
    }
    for (const Sampler& sampler : samplers) {
      try {
        EXPECT_TRUE(std::isfinite(sampler(uniforms)));
      } catch (const StuckSampler&) {
        ++stuck;
      }
    }
  }
  EXPECT_GE(stuck, 10);
}

TEST_F(Sampling, PermutationsAreEquallyLikely) {
  std::map<std::vector<std::size_t>, int> counts;
  for (int i = 0; i < 48'000; ++i) ++counts[random_permutation(4, uniforms_)];
  EXPECT_EQ(counts.size(), 24U);
  for (const auto& [order, count] : counts) EXPECT_NEAR(count, 2000, 220);
}

TEST_F(Sampling, RejectionFollowsTheDensity) {
  const auto boxed = RejectionSampler::under_box([](double x) { return x * x; }, 0, 2, 4);
  expect_uniform([&] { return std::pow(boxed(uniforms_) / 2, 3); });
  const RejectionSampler half_normal{[](double x) { return std::exp(-x * x / 2); }, Exponential{},
                                     [](double x) { return std::exp(0.5 - x); }};
  expect_uniform([&] { return std::erf(half_normal(uniforms_) / std::numbers::sqrt2); });
  EXPECT_REFUSED(RejectionSampler::under_box([](double) { return 2; }, 0, 1, 1)(uniforms_),
                 "raise the bound");
}

TEST_F(Sampling, AMixtureHasItsAtom) {
  const Mixture mixture{{3, 7}, {atom(0), Exponential{2}}};
  int zeros = 0;
  expect_uniform([&] {
    double x = mixture(uniforms_);
    while (x == 0) {
      ++zeros;
      x = mixture(uniforms_);
    }
    return std::exp(-2 * x);
  });
  EXPECT_NEAR(zeros / (zeros + 50'000.0), 0.3, 0.009);
  EXPECT_REFUSED(Mixture({1, 1}, {atom(0)}), "2 weights for 1 components");
}

TEST(GaussianVector, AppliesTheCholeskyFactor) {
  const GaussianVector law{{1, 2}, std::vector{4.0, 2.0, 2.0, 10.0}};
  EXPECT_THAT(std::vector(law.factor().begin(), law.factor().end()),
              ElementsAre(2, 0, 1, DoubleEq(3)));
  Uniforms one_sigma{std::vector{0.8413447460685429, 1 - 0.8413447460685429}};
  std::vector<double> values(2);
  law(one_sigma, values);
  EXPECT_THAT(values, Pointwise(DoubleNear(1e-12), {3.0, 0.0}));
  EXPECT_REFUSED(GaussianVector({0, 0}, std::vector{1.0, 2.0, 2.0, 1.0}), "not positive definite");
  EXPECT_REFUSED(GaussianVector({0, 0}, std::vector{1.0, 0.5, 0.0, 1.0}), "symmetric");
}

TEST_F(Sampling, PlanePointsAreUniform) {
  for (const DiskMethod method : {DiskMethod::inversion, DiskMethod::rejection}) {
    expect_uniform([&] {
      const double x = uniform_in_disk(uniforms_, method).x;
      return 0.5 + (x * std::sqrt(1 - x * x) + std::asin(x)) / std::numbers::pi;
    });
  }
  expect_uniform([&] { return std::pow(1 - uniform_in_triangle(uniforms_).y, 2); });
  expect_uniform([&] {
    const auto [x, y] = uniform_in_triangle(uniforms_, {2, 0}, {0, 0}, {0, 1});
    return std::pow(x / 2 + y, 2);
  });
}

}  // namespace
}  // namespace rngscope
