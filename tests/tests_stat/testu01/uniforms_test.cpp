#include <algorithm>
#include <numeric>

#include "rngscope/core/error.hpp"
#include "rngscope/tests_stat/testu01/uniforms/coupon_collector.hpp"
#include "rngscope/tests_stat/testu01/uniforms/gap.hpp"
#include "rngscope/tests_stat/testu01/uniforms/gcd.hpp"
#include "rngscope/tests_stat/testu01/uniforms/run_of_uniforms.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_corr.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_mean.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sample_prod.hpp"
#include "rngscope/tests_stat/testu01/uniforms/savir2.hpp"
#include "rngscope/tests_stat/testu01/uniforms/simp_poker.hpp"
#include "rngscope/tests_stat/testu01/uniforms/sum_collector.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_sum_law.hpp"
#include "rngscope/tests_stat/testu01/uniforms/weight_distrib.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

/// Sound words, of which one in four repeats the one before.
struct StutteringWords : WordEngine {
  result_type operator()() {
    if (sound() % 4 != 0) last = sound();
    return last;
  }
  result_type last = 0;
  ReferencePcg32 sound;
};

/// A sound source of the integers below `Size`.
template <std::uint32_t Size>
struct SoundBelow {
  using result_type = std::uint32_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return Size - 1; }
  result_type operator()() {
    result_type value = Size;
    while (value >= Size) value = sound() >> std::countl_zero(max());
    return value;
  }
  ReferencePcg32 sound;
};

template <class Kind>
void expect_catches_poor_words(const Kind& kind) {
  EngineSource source{StutteringWords{}};
  expect_fails(kind, source);
  expect_fails_when_stuck(kind);
}

TEST(SimpPoker, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(SimpPoker{50001, 27, 8, 8}, {0.139985}, 400008);
    expect_as_testu01(SimpPoker{20000, 26, 16, 16}, {0.783157}, 320000);
    expect_as_testu01(SimpPoker{10000, 0, 32, 32}, {0.571601}, 320000);
    expect_as_testu01(SimpPoker{5000, 24, 64, 64}, {0.875889}, 320000);
    expect_as_testu01(SimpPoker{5000, 3, 4, 7, 3}, {0.512191}, 105000);
  });
}

TEST(SimpPoker, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(SimpPoker{2000, 0, 16, 16});
  expect_uniform(SimpPoker{2000, 26, 16, 16});
}

TEST(SimpPoker, RefusesIntegersThatThirtyBitsDoNotDecide) {
  EXPECT_THROW((SimpPoker{2000, 27, 16, 16}.check()), Error);
  EXPECT_THROW((SimpPoker{2000, 0, 10, 5}.check()), Error);
}

TEST(CouponCollector, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(CouponCollector{50000, 28, 4}, {0.056808}, 417264);
    expect_as_testu01(CouponCollector{20000, 10, 8}, {0.123805}, 434886);
    expect_as_testu01(CouponCollector{10000, 26, 16}, {0.005844}, 492872);
    expect_as_testu01(CouponCollector{5000, 0, 2, 3}, {0.169734}, 44827);
  });
}

TEST(CouponCollector, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(CouponCollector{2000, 0, 8});
  expect_uniform(CouponCollector{1400, 27, 8});
}

TEST(CouponCollector, CutsRightWhereNoGuessIsEverMet) {
  EngineSource source{StuckWord{}};
  EXPECT_EQ(measure(CouponCollector{5000, 0, 8}, source, 2).words, 5000U * 61);
}

TEST(CouponCollector, RefusesTooManyCoupons) {
  EXPECT_THROW((CouponCollector{2000, 0, 32}.check()), Error);
}

TEST(Gap, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(Gap{50000, 27, 0, 0.125}, {0.194759}, 399721);
    expect_as_testu01(Gap{20000, 0, 0.625, 1, 3}, {0.756470}, 159867);
  });
  expect_as_testu01(Gap{20000, 22, 0, 1.0 / 256}, {0.144806}, 5194048);
}

TEST(Gap, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(Gap{4000, 0, 0, 0.125});
  expect_uniform(Gap{3500, 27, 0, 0.125});
}

TEST(Gap, GivesUpAfterAGapOfNValues) {
  EngineSource source{StuckWord{.word = ~0U}};
  EXPECT_EQ(measure(Gap{65536, 0, 0, 0.125}, source).words, 65537U);
}

TEST(Gap, GivesUpOnGapsThatAreAllFarTooLong) {
  struct RareVisits : StuckWord {
    result_type operator()() { return ++word % 1000 == 0 ? 0 : ~0U; }
  };
  EngineSource source{RareVisits{}};
  const auto [measurements, words] = measure(Gap{4000, 0, 0, 0.125}, source);
  EXPECT_EQ(measurements.at(0).p, 0);
  EXPECT_EQ(words, 64000U);
}

TEST(Gap, RefusesAnIntervalThatThirtyBitsDoNotDecide) {
  EXPECT_THROW((Gap{4000, 28, 0, 0.125}.check()), Error);
  EXPECT_THROW((Gap{4000, 0, 0.5, 0.25}.check()), Error);
}

TEST(RunOfUniforms, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(RunOfUniforms{300001, 0, true}, {0.424627}, 300001);
    expect_as_testu01(RunOfUniforms{300000, 15, false}, {0.402734}, 300000);
    expect_as_testu01(RunOfUniforms{65539, 18, true, 5}, {0.327956}, 327695);
  });
}

TEST(RunOfUniforms, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(RunOfUniforms{10000, 0, true});
  expect_uniform(RunOfUniforms{50000, 15, false});
}

TEST(RunOfUniforms, AllowsForTheTiesOfAThirtyBitSource) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "ties show only in a long run";
  const RunOfUniforms runs{150'000'000, 18, true};
  EngineSource exact{SoundBelow<1U << 30>{}};
  const Measurement tied = measure(runs, exact).measurements.at(0);
  EXPECT_LT(tied.p, 1e-4);
  EXPECT_GT(tied.statistic.log_p(), std::log(0.01));

  EngineSource stretched{SoundBelow<(1U << 30) - 35>{}};
  EXPECT_GT(measure(runs, stretched).measurements.at(0).statistic.log_p(), std::log(0.01));
}

TEST(RunOfUniforms, RefusesAShortSample) {
  EXPECT_THROW((RunOfUniforms{600, 0, true}.check()), Error);
}

TEST(SampleProd, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(SampleProd{20001, 0, 10}, {0.440092}, 200010, 3e-4);
    expect_as_testu01(SampleProd{10000, 0, 30}, {0.024173}, 300000, 3e-4);
  });
  expect_as_testu01(SampleProd{2000, 0, 8, 40}, {0.559003}, 640000, 1e-3);
  expect_as_testu01(SampleProd{1000, 2, 24, 20}, {0.893624}, 480000, 1e-3);
}

TEST(SampleProd, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(SampleProd{5000, 0, 10});
  expect_catches_poor_words(SampleProd{2000, 0, 8, 20});
  expect_uniform(SampleProd{1000, 0, 10});
}

TEST(SampleProd, RefusesACoarseGrid) { EXPECT_THROW((SampleProd{5000, 20, 10}.check()), Error); }

TEST(UniformSumLaw, HasTheKnownValues) {
  EXPECT_DOUBLE_EQ(UniformSumLaw{2}.at_most(1.5), 0.875);
  EXPECT_NEAR(UniformSumLaw{30}.at_most(15), 0.5, 1e-15);
  EXPECT_NEAR(UniformSumLaw{30}.at_most(1) * std::tgamma(31), 1, 1e-13);
  EXPECT_EQ(UniformSumLaw{30}.at_most(30), 1);
}

TEST(SampleMean, GivesTheFiguresOfTestU01) {
  expect_as_testu01(SampleMean{20, 0, 20000}, {0.357232}, 400000);
  expect_as_testu01(SampleMean{30, 10, 10000}, {0.392483}, 300000);
}

TEST(SampleMean, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(SampleMean{20, 0, 5000});
  expect_uniform(SampleMean{30, 10, 1000});
}

TEST(SampleMean, RefusesACoarseGrid) { EXPECT_THROW((SampleMean{30, 20, 1000}.check()), Error); }

TEST(SampleCorr, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(SampleCorr{300000, 0, 1}, {0.824178}, 300000);
    expect_as_testu01(SampleCorr{100001, 5, 2, 3}, {0.771100}, 300003);
  });
}

TEST(SampleCorr, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(SampleCorr{50000, 0, 1});
  expect_uniform(SampleCorr{10000, 0, 2});
}

TEST(SampleCorr, RefusesNoLag) { EXPECT_THROW((SampleCorr{10000, 0, 0}.check()), Error); }

TEST(WeightDistrib, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(WeightDistrib{2000, 24, 256, 0, 0.125}, {0.873577}, 512000);
    expect_as_testu01(WeightDistrib{2000, 0, 101, 0.5, 0.75, 3}, {0.101140}, 606000);
  });
}

TEST(WeightDistrib, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(WeightDistrib{2000, 0, 64, 0, 0.25});
  expect_uniform(WeightDistrib{1000, 28, 32, 0, 0.25});
}

TEST(WeightDistrib, RefusesTheWholeInterval) {
  EXPECT_THROW((WeightDistrib{1000, 0, 32, 0, 1}.check()), Error);
}

TEST(SumCollector, GivesTheFiguresOfTestU01) {
  expect_as_testu01(SumCollector{30000, 0, 10}, {0.338758}, 621126);
  expect_as_testu01(SumCollector{20000, 4, 1.5, 3}, {0.845626}, 219492);
}

TEST(SumCollector, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(SumCollector{2000, 0, 10});
  expect_uniform(SumCollector{1500, 0, 10});
}

TEST(SumCollector, RefusesALargeSum) { EXPECT_THROW((SumCollector{2000, 0, 11}.check()), Error); }

TEST(Savir2, GivesTheFiguresOfTestU01) {
  expect_as_testu01(Savir2{20000, 10, 90000, 18, 4}, {0.210964}, 1440000);
  if (RNGSCOPE_SANITIZED) return;
  expect_as_testu01(Savir2{300001, 0, 1 << 20, 30}, {0.361831}, 9000030);
}

TEST(Savir2, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(Savir2{20000, 0, 1024, 10});
  expect_uniform(Savir2{3000, 10, 1024, 10});
}

TEST(Savir2, RefusesTooFewDraws) { EXPECT_THROW((Savir2{3000, 0, 1024, 9}.check()), Error); }

TEST(GCD, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(GCD{100001, 0, 30}, {0.201026}, 200002);
    expect_as_testu01(GCD{45000, 10, 12}, {0.010232}, 90076);
    expect_as_testu01(GCD{20000, 10, 20, 3}, {0.945595}, 120000);
  });
}

TEST(GCD, IsExactWhereAQuotientOverflowsAFloat) {
  constexpr std::uint32_t kTop = (1U << 30) - 1;
  const std::vector<std::uint32_t> values{
      0, 1, 2, 3, 7, 33, (1U << 24) + 1, 1U << 29, 433494437, 701408733, kTop - 1, kTop};
  std::vector<std::uint32_t> words;
  std::vector<std::uint64_t> expected(100);
  for (const std::uint32_t a : values) {
    for (const std::uint32_t b : values) {
      words.insert(words.end(), {a, b});
      ++expected[a == 0 || b == 0 ? 0 : std::min(std::gcd(a, b), 99U)];
    }
  }
  test::for_each_simd_target([&] {
    std::vector<std::uint64_t> counts(expected.size());
    count_common_divisors(words, 2, 30, counts);
    EXPECT_EQ(counts, expected);
  });
}

TEST(GCD, TellsPoorWordsFromSoundOnes) {
  expect_catches_poor_words(GCD{5000, 0, 30});
  expect_uniform(GCD{10000, 10, 20});
}

TEST(GCD, RefusesMorePairsThanItsLawAllows) { EXPECT_THROW((GCD{100000, 0, 12}.check()), Error); }

}  // namespace
}  // namespace rngscope::testu01
