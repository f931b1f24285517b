#include "rngscope/tests_stat/smallcrush/smallcrush.hpp"

#include <bit>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

/// The stream on which TestU01 1.2.3 gave the figures below.
struct ReferencePcg32 {
  using result_type = std::uint32_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() {
    x = 6364136223846793005U * x + 1442695040888963407U;
    return std::rotr(static_cast<result_type>((x ^ (x >> 18)) >> 27), static_cast<int>(x >> 59));
  }
  std::uint64_t x = 0xeff934a099167cc0;
};

TEST(SmallCrush, GivesTestU01sPValues) {
  constexpr std::array kExpected{0.901925426661, 0.474775767402, 0.150690614167, 0.351451335896,
                                 0.982556550538, 0.396013187469, 0.383139276602, 0.917876919337,
                                 0.746684893866, 0.343754613964, 0.453576990121, 0.664553020559,
                                 0.806798063263, 0.655046747209, 0.90522662269};
  EngineSource source{ReferencePcg32{}};
  const Report report = run_smallcrush(source, {});
  ASSERT_EQ(report.results.size(), kExpected.size());
  for (std::size_t i = 0; i < kExpected.size(); ++i) {
    EXPECT_NEAR(report.results[i].p, kExpected[i], 1e-4) << report.results[i].test;
  }
  EXPECT_EQ(report.verdict, Verdict::pass);
}

TEST(SmallCrush, EveryStatisticCanFail) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "too slow under sanitizers";
  for (const TestResult& result :
       run_smallcrush(*open_source({"lcg:m=2^16,a=25173,c=13849"}), {}).results) {
    // A full cycle is even enough for this one.
    if (result.statistic == "AD") continue;
    EXPECT_EQ(result.verdict, Status::fail) << result.test << ' ' << result.statistic;
  }
  const Report zeros =
      run_smallcrush(*open_source({"file:/dev/zero"}), {.run = {.only = {"MaxOft"}}});
  EXPECT_EQ(zeros.results[1].verdict, Status::fail);
}

TEST(SmallCrush, AGapThatNeverEndsFailsAtOnce) {
  const Report report = run_smallcrush(*open_source({"exec.u32:tr '\\0' '\\377' < /dev/zero"}),
                                       {.run = {.only = {"gap"}}});
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_LT(report.bytes, kMiB);
}

TEST(SmallCrush, TooLittleDataIsInconclusive) {
  const Report report = run_smallcrush(*open_source({"pcg32"}), {.run = {.max_bytes = 48 * kMiB}});
  EXPECT_EQ(report.results[0].verdict, Status::pass);
  EXPECT_EQ(report.results[1].detail, "needs 76.3 MiB, got 48 MiB");
  EXPECT_EQ(report.verdict, Verdict::inconclusive);
  EXPECT_REFUSED(run_smallcrush(*open_source({"pcg32"}), {.run = {.only = {"Gapp"}}}),
                 "did you mean 'Gap'");
}

TEST(SmallCrush, TakesTheHalfThatIsAskedFor) {
  const auto first_words = [](const char* spec, const BatteryOptions& options) {
    const auto source = open_source({spec});
    crush::Stream stream{*source, options};
    const auto words = stream.take(2);
    return std::vector(words.begin(), words.end());
  };
  using testing::ElementsAre;
  const char* const wide = "exec.hex:echo 0000000100000002 0000000300000004";
  EXPECT_THAT(first_words(wide, {}), ElementsAre(1, 3));
  EXPECT_THAT(first_words(wide, {.half = Half::low}), ElementsAre(2, 4));
  EXPECT_THAT(first_words(wide, {.half = Half::both}), ElementsAre(2, 1));
  EXPECT_THAT(first_words(wide, {.reverse_bits = true}), ElementsAre(0x80000000, 0xc0000000));
  EXPECT_THAT(first_words("exec.hex:echo 0123 4567 89ab cdef", {}),
              ElementsAre(0x01234567, 0x89abcdef));
  EXPECT_REFUSED(first_words("pcg32", {.half = Half::low}), "more than 32 bits");
}

/// Smaller samples and other parameters, as the larger batteries will have.
TEST(SmallCrush, JudgedAndPublishedPValuesAreUniformOnAGoodGenerator) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "too slow under sanitizers";
  for (const crush::Test& test : std::initializer_list<crush::Test>{
           crush::BirthdaySpacings{32768, 1, 1U << 12, 3}, crush::Collision{16384, 3, 1024, 2},
           crush::Gap{2000, 27, 8}, crush::SimpPoker{1000, 26, 16, 16},
           crush::CouponCollector{1000, 0, 8}, crush::MaxOft{2000, 0, 100, 3},
           crush::WeightDistrib{1000, 20, 4, 32}, crush::MatrixRank{1000, 0, 30, 70},
           crush::HammingIndep{2000, 0, 30, 30}, crush::RandomWalk1{1000, 20, 10, 90}}) {
    std::vector<std::vector<double>> published(5, std::vector<double>(kMinEdfSample, -1));
    const auto trial = [&](std::uint64_t run, const RunOptions& /*any*/) {
      const auto source = open_source({"xoshiro256++", run + kMinEdfSample * test.index()});
      const BatteryOptions options;
      crush::Stream stream{*source, options};
      Report report;
      for (const auto& [judged, p] :
           std::visit([&](const auto& chosen) { return chosen.run(stream); }, test)) {
        published[report.results.size()][run] = p;
        report.results.push_back({.statistic = std::to_string(report.results.size()),
                                  .place = {{judged.tails.value().log_lower,
                                             judged.tails->log_upper, judged.one_sided}}});
      }
      return report;
    };
    const Report report = calibrate(trial, kMinEdfSample, {.alpha = 1e-4});
    for (const TestResult& result : report.results) {
      EXPECT_THAT(result.verdict, testing::AnyOf(Status::pass, Status::suspicious))
          << "test " << test.index() << ", " << result.statistic << ": " << result.detail;
    }
    published.resize(report.results.size() / 3);
    for (std::vector<double>& sample : published) {
      std::ranges::sort(sample);
      // sqrt(n) D passes 2.5 with probability 1e-5; the rest allows for discrete statistics.
      EXPECT_LT(kolmogorov_smirnov(sample).statistic, 3) << "test " << test.index();
    }
  }
}

}  // namespace
}  // namespace rngscope
