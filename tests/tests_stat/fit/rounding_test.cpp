#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "tests_stat/fit/fitting.hpp"

namespace rngscope {
namespace {

using ::testing::HasSubstr;

double to_float16(double x) {
  const double step = std::ldexp(1.0, std::max(std::ilogb(x), -14) - 10);
  return std::abs(x) >= 65520 ? std::copysign(HUGE_VAL, x) : std::nearbyint(x / step) * step;
}

double to_bfloat16(double x) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(x));
  return std::bit_cast<float>((bits + 0x7fff + (bits >> 16 & 1)) & 0xffff0000);
}

double cut_to_bfloat16(double x) {
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(static_cast<float>(x)) & 0xffff0000);
}

class RoundedValues : public ::testing::Test {
 protected:
  static constexpr std::size_t kCount = RNGSCOPE_SANITIZED ? 10'000 : 200'000;

  /// Gives the rounding that was recognised.
  template <class Distribution, class Round>
  std::string expect_sound(const std::string& law, Distribution distribution, Round round) {
    const Report report =
        fit_list(draws(kCount, [&] { return round(distribution(engine_)); }), {.law = law});
    EXPECT_EQ(failures(report), "") << law << ", " << report.fit->rounding;
    return report.fit->rounding;
  }

  std::mt19937_64 engine_{16};
};

TEST_F(RoundedValues, PassInNarrowFloats) {
  for (const auto& [round, name] : {std::pair{&to_float16, "float16"},
                                    {&to_bfloat16, "bfloat16"},
                                    {&cut_to_bfloat16, "bfloat16 by truncation"}}) {
    EXPECT_EQ(expect_sound("normal:mu=100,sigma=5", std::normal_distribution{100.0, 5.0}, round),
              name);
    expect_sound("normal", std::normal_distribution{}, round);
    expect_sound("uniform", std::uniform_real_distribution{}, round);
    expect_sound("uniform:min=0.1,max=7.3", std::uniform_real_distribution{0.1, 7.3}, round);
    expect_sound("beta:a=0.5,b=0.5", std::uniform_real_distribution{0.0, std::numbers::pi / 2},
                 [&](double angle) { return round(std::pow(std::sin(angle), 2)); });
    // Subnormals, zeros and overflow.
    expect_sound("exponential:rate=1e5", std::exponential_distribution{1e5}, round);
    expect_sound("gamma:shape=0.05", std::gamma_distribution{0.05}, round);
    expect_sound("cauchy:scale=100", std::cauchy_distribution{0.0, 100.0}, round);
  }
}

TEST_F(RoundedValues, PassInNarrowFloatsThatWerePrinted) {
  for (const char* format : {"{:.2f}", "{:.4f}", "{:.3g}", "{:g}"}) {
    for (const auto round : {to_float16, to_bfloat16}) {
      const auto print = [&](double x) { return printed(format, round(x)); };
      expect_sound("normal", std::normal_distribution{}, print);
      expect_sound("uniform", std::uniform_real_distribution{}, print);
    }
  }
}

TEST_F(RoundedValues, PassWhereDecimalsHoldUnevenNumbersOfFloats) {
  for (const char* format : {"{:.3f}", "{:.7g}"}) {
    expect_sound("normal:mu=5000,sigma=0.1", std::normal_distribution{5000.0, 0.1},
                 [&](double x) { return printed(format, static_cast<float>(x)); });
  }
}

TEST_F(RoundedValues, PassInDoublesThatAreCoarseBesideTheLaw) {
  expect_sound("normal:mu=1e14", std::normal_distribution{1e14}, std::identity{});
}

TEST_F(RoundedValues, PassWhenScaledAfterRounding) {
  const std::normal_distribution normal{1.5, 0.2};
  EXPECT_EQ(expect_sound("normal:mu=1500,sigma=200", normal,
                         [](double x) { return printed("{:.4f}", x) * 1000; }),
            "1 decimal place");
  EXPECT_EQ(expect_sound("normal:mu=0.0015,sigma=0.0002", normal,
                         [](double x) { return printed("{:.4f}", x) * 1e-3; }),
            "7 decimal places");
  expect_sound("normal:mu=1500,sigma=200", normal,
               [](double x) { return static_cast<float>(printed("{:.4f}", x)) * 1000.0F; });
}

TEST_F(RoundedValues, PassWithACaveatIfCoarse) {
  const Report report = fit_list(
      draws(2000, [&] { return printed("{:.1f}", std::generate_canonical<double, 53>(engine_)); }),
      {.law = "uniform"});
  EXPECT_EQ(failures(report), "");
  EXPECT_THAT(report.caveats, ::testing::ElementsAre(HasSubstr("10% of the law")));
  EXPECT_EQ(report.fit->rounding, "1 decimal place");
}

TEST_F(RoundedValues, DoNotExcuseAFlawedSampler) {
  const auto eight_bits = [&] { return static_cast<double>(engine_() >> 56) / 256; };
  const auto box_muller = [&] {
    const double radius = std::sqrt(-2 * std::log(1 - eight_bits()));
    return to_bfloat16(radius * std::cos(2 * std::numbers::pi * eight_bits()));
  };
  const auto failed = [](const std::string& law, auto draw) {
    return failures(fit_list(draws(50'000, draw), {.law = law}));
  };
  EXPECT_THAT(failed("normal", box_muller), HasSubstr("fit-ties"));
  EXPECT_THAT(failed("uniform", eight_bits), HasSubstr("fit-ties"));
  std::normal_distribution normal;
  EXPECT_THAT(failed("normal", [&] { return to_float16(1.03 * normal(engine_)); }),
              HasSubstr("fit-moments"));
  EXPECT_THAT(
      failed("normal",
             [&, i = 0]() mutable { return ++i == 7 ? HUGE_VAL : to_float16(normal(engine_)); }),
      HasSubstr("is infinite"));
}

TEST_F(RoundedValues, TheDitherFollowsTheData) {
  // All that can differ between orders of the same two values is the dither.
  const auto score = [](std::size_t place) {
    std::vector<double> values(200);
    values[place] = 1;
    const Report report = fit_list(values, {.law = "bernoulli:p=1e-9"});
    return std::ranges::find(report.results, "mean of normal scores", &TestResult::statistic)
        ->value;
  };
  EXPECT_EQ(score(0), score(0));
  double squares = 0;
  for (std::size_t place = 0; place < 100; place += 2)
    squares += std::pow(score(place) - score(place + 1), 2);
  // Each difference has variance 2 / 200; with one dither for all, it would be 2 / 200^2.
  EXPECT_NEAR(squares / 50, 0.01, 0.007);
}

}  // namespace
}  // namespace rngscope
