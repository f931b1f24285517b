#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <sstream>

#include "tests_stat/fit/fitting.hpp"

namespace rngscope {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::string detail_of(const Report& report, const std::string& statistic) {
  return std::ranges::find(report.results, statistic, &TestResult::statistic)->detail;
}

double number_after(const std::string& text, const std::string& words) {
  return std::stod(text.substr(text.find(words) + words.size()));
}

void expect_true_tails(const std::vector<double>& values, const Report& report) {
  const std::string upper = detail_of(report, "upper tail counts");
  const std::string lower = detail_of(report, "lower tail counts");
  const double above = number_after(upper, "above ");
  const double up_to = number_after(lower, "up to ");
  EXPECT_EQ(number_after(upper, " in "),
            std::ranges::count_if(values, [&](double x) { return x > above; }))
      << upper;
  EXPECT_EQ(number_after(lower, " in "),
            std::ranges::count_if(values, [&](double x) { return x <= up_to; }))
      << lower;
}

class FitSentences : public ::testing::Test {
 protected:
  static constexpr std::size_t kCount = 20'000;
  std::mt19937_64 engine_{6};
};

TEST_F(FitSentences, CountTheValuesOfADiscreteLaw) {
  const auto values = draws(kCount, [&] { return 1 + std::geometric_distribution{0.2}(engine_); });
  const Report report = fit_list(values, {.law = "geometric:p=0.2"});
  expect_true_tails(values, report);
  EXPECT_EQ(detail_of(report, "lower tail counts"),
            "the tail up to 0 is hit in 0 of 20000 values; expected 4000.0");
  const std::string upper = detail_of(report, "upper tail counts");
  EXPECT_NEAR(number_after(upper, "expected "),
              kCount * std::pow(0.8, number_after(upper, "above ") + 1), 0.06);
  const std::string worst = detail_of(report, "worst class");
  EXPECT_EQ(number_after(worst, " occurs in "), std::ranges::count(values, std::stod(worst)));
  EXPECT_NEAR(number_after(worst, "expected "), kCount * 0.2 * std::pow(0.8, std::stod(worst)),
              0.06);
}

TEST_F(FitSentences, CountTheValuesOfARoundedLaw) {
  std::normal_distribution wide{0.0, 1.2};
  for (const char* format : {"{:.1f}", "{:.2g}", "{:.4f}", "{}"}) {
    const auto values = draws(kCount, [&] { return printed(format, wide(engine_)); });
    expect_true_tails(values, fit_list(values, {.law = "normal"}));
  }
  std::uniform_real_distribution uniform;
  const auto values = draws(kCount, [&] { return printed("{:.2f}", std::sqrt(uniform(engine_))); });
  const Report report = fit_list(values, {.law = "uniform"});
  EXPECT_EQ(number_after(detail_of(report, "worst bit"), "2^-1 is 1 in "),
            std::ranges::count_if(values, [](double x) { return x >= 0.5 && x < 1; }));
}

TEST_F(FitSentences, CountTheRunsOfTheData) {
  const auto values = draws(500, [&] { return engine_() % 8 == 0 ? 1 : 0; });
  int runs = 1;
  for (std::size_t i = 1; i < values.size(); ++i) runs += values[i] != values[i - 1] ? 1 : 0;
  EXPECT_EQ(std::stoi(detail_of(fit_list(values, {.law = "bernoulli:p=0.125"}), "correlation")),
            runs);
  EXPECT_EQ(failures(fit_list(std::vector<double>(200), {.law = "bernoulli:p=1e-4"})), "");
}

TEST_F(FitSentences, NameAShiftedLawThatThenPasses) {
  const auto hinted = [](const std::string& law, auto draw) {
    const auto values = draws(kCount, draw);
    const Report report = fit_list(values, {.law = law});
    EXPECT_EQ(report.verdict, Verdict::fail) << law;
    std::string moved;
    if (report.caveats.empty()) return moved;
    std::istringstream{report.caveats[0].substr(report.caveats[0].find("--law ") + 6)} >> moved;
    const Report followed = fit_list(values, {.law = moved});
    EXPECT_EQ(failures(followed), "") << moved;
    EXPECT_THAT(followed.caveats, IsEmpty());
    return moved;
  };
  std::geometric_distribution failures_first{0.2};
  const auto trials = [&] { return 1 + failures_first(engine_); };
  EXPECT_EQ(hinted("geometric:p=0.2", trials), "geometric:p=0.2,min=1");
  EXPECT_EQ(hinted("geometric:min=1,p=0.2", [&] { return trials() - 1; }), "geometric:p=0.2,min=0");
  EXPECT_EQ(hinted("uniform-int:max=5", [&] { return 1 + engine_() % 6; }),
            "uniform-int:min=1,max=6");
  EXPECT_EQ(hinted("discrete:p=1/3", [&] { return engine_() % 4 == 0 ? 10 : 11; }),
            "discrete:p=1/3,values=10/11");
  EXPECT_EQ(hinted("geometric:p=0.25", trials), "");
  EXPECT_EQ(hinted("uniform-int:min=1,max=6", [&] { return engine_() % 7; }), "");
}

TEST_F(FitSentences, SayThatDoublesRepeatAndHowToFailThat) {
  const auto exponentials = [&](int bits) {
    return draws(kCount, [&] { return -std::log1p(-std::ldexp(engine_() >> (64 - bits), -bits)); });
  };
  const std::vector<double> coarse = exponentials(24);
  std::vector<double> sorted = coarse;
  std::ranges::sort(sorted);
  const Report report = fit_list(coarse, {.law = "exponential"});
  EXPECT_EQ(failures(report), "");
  ASSERT_THAT(report.caveats, ::testing::ElementsAre(HasSubstr("--resolution 53")));
  EXPECT_EQ(std::stoul(report.caveats[0]), std::ranges::unique(sorted).size());
  const FitOptions advised{.law = "exponential", .resolution = 53};
  EXPECT_THAT(failures(fit_list(coarse, advised)), HasSubstr("repeated values"));

  const std::vector<double> sound = exponentials(53);
  EXPECT_THAT(fit_list(sound, {.law = "exponential"}).caveats, IsEmpty());
  EXPECT_EQ(failures(fit_list(sound, advised)), "");
}

}  // namespace
}  // namespace rngscope
