#include <set>

#include "rngscope/core/error.hpp"
#include "rngscope/tests_stat/testu01/bits/packing.hpp"
#include "rngscope/tests_stat/testu01/complexity/appearance_spacings.hpp"
#include "rngscope/tests_stat/testu01/complexity/fourier3.hpp"
#include "rngscope/tests_stat/testu01/complexity/lempel_ziv.hpp"
#include "rngscope/tests_stat/testu01/complexity/linear_comp.hpp"
#include "rngscope/tests_stat/testu01/complexity/phrase_count.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

/// Its low bits have short periods.
struct ShortPeriodLcg : WordEngine {
  result_type operator()() { return state = 69069 * state + 1; }
  result_type state = 1;
};

TEST(LinearComp, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(LinearComp{12000, 0, 1}, {0.544546, 0.702158}, 12000);
    expect_as_testu01(LinearComp{5001, 29, 1}, {0.310889, 0.568143}, 5001);
    expect_as_testu01(LinearComp{8000, 5, 7}, {0.385902, 0.983936}, 1142);
  });
}

TEST(LinearComp, FailsTheMersenneTwisterByItsNumberOfJumps) {
  const auto source = open_source({"mt19937"});
  const Measurement jumps = measure(LinearComp{120000, 29, 1}, *source).measurements.front();
  EXPECT_LT(jumps.statistic.log_p(), -1000);
  EXPECT_EQ(jumps.p, 1);
  EXPECT_THAT(jumps.statistic.detail, testing::HasSubstr("linear complexity 19937"));
}

TEST(LinearComp, FailsWhenStuck) { expect_fails_when_stuck(LinearComp{12000, 0, 1}); }

TEST(LinearComp, IsUniform) { expect_uniform(LinearComp{4001, 0, 1}); }

TEST(LinearComp, RefusesReplications) { EXPECT_THROW((LinearComp{12000, 0, 1, 2}.check()), Error); }

std::uint64_t phrases_by_definition(const std::string& bits) {
  std::set<std::string> phrases;
  std::string open;
  for (const char bit : bits) {
    open += bit;
    if (phrases.insert(open).second) open.clear();
  }
  const bool continued = phrases.contains(open + '0') || phrases.contains(open + '1');
  return phrases.size() + (!open.empty() && continued ? 1 : 0);
}

TEST(LempelZiv, CountsLongPhrasesOfBiasedBits) {
  constexpr int kLogBits = 10;
  ReferencePcg32 engine;
  for (std::uint32_t run = 0; run < 100; ++run) {
    std::vector<std::uint32_t> words(1 << kLogBits);
    std::string bits;
    for (std::uint32_t& word : words) {
      word = engine() % 100 < run ? 1 : 0;
      bits += word == 0 ? '0' : '1';
    }
    EXPECT_EQ(count_phrases(pack_bits(words, 31, 1), kLogBits), phrases_by_definition(bits)) << run;
  }
}

TEST(LempelZiv, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(LempelZiv{18, 0, 30, 10}, {0.659069}, 87390);
    expect_as_testu01(LempelZiv{20, 15, 15, 3}, {0.737107}, 209718);
    expect_as_testu01(LempelZiv{14, 0, 32}, {0.316158}, 512);
    expect_as_testu01(LempelZiv{14, 0, 30, 100}, {0.266968}, 54700);
  });
}

TEST(LempelZiv, FailsShortPeriods) {
  EngineSource source{ShortPeriodLcg{}};
  expect_fails(LempelZiv{18, 24, 8, 2}, source);
}

TEST(LempelZiv, FailsWhenStuck) { expect_fails_when_stuck(LempelZiv{20, 0, 30, 2}); }

TEST(LempelZiv, IsUniform) { expect_uniform(LempelZiv{15, 0, 30, 10}); }

TEST(LempelZiv, RefusesALengthWithoutMoments) { EXPECT_THROW(LempelZiv{29}.check(), Error); }

TEST(Fourier3, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(Fourier3{14, 0, 30, 200}, {0.074175}, 109400);
    expect_as_testu01(Fourier3{14, 27, 3, 66}, {0.306059}, 360492);
    expect_as_testu01(Fourier3{10, 20, 10, 1000}, {0.971727}, 103000);
    expect_as_testu01(Fourier3{12, 0, 32, 64}, {0.201454}, 8256);
  });
}

TEST(Fourier3, RoundsAlikeOnEverySimdTarget) {
  std::set<double> values;
  test::for_each_simd_target([&] {
    EngineSource source{ReferencePcg32{}};
    values.insert(measure(Fourier3{12, 0, 30, 64}, source).measurements.front().statistic.value);
  });
  EXPECT_EQ(values.size(), 1);
}

TEST(Fourier3, FailsShortPeriods) {
  EngineSource source{ShortPeriodLcg{}};
  expect_fails(Fourier3{14, 20, 10, 64}, source);
}

TEST(Fourier3, FailsWhenStuck) { expect_fails_when_stuck(Fourier3{10, 0, 30, 64}); }

TEST(Fourier3, IsUniform) { expect_uniform(Fourier3{10, 0, 30, 64}); }

TEST(Fourier3, RefusesAnOddNumberOfReplications) {
  EXPECT_THROW((Fourier3{14, 0, 30, 101}.check()), Error);
}

TEST(AppearanceSpacings, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(AppearanceSpacings{400000, 1200001, 20, 10, 15}, {0.979052}, 3200002);
  });
}

TEST(AppearanceSpacings, GivesTestU01sValuesForEachShapeOfBlock) {
  expect_as_testu01(AppearanceSpacings{400000, 1200000, 0, 30, 15}, {0.195803}, 800000);
  expect_as_testu01(AppearanceSpacings{400000, 1200000, 27, 3, 15}, {0.475047}, 8000000);
  expect_as_testu01(AppearanceSpacings{900, 30000, 2, 18, 6, 3}, {0.326770}, 30900);
}

TEST(AppearanceSpacings, FailsShortPeriods) {
  EngineSource source{ShortPeriodLcg{}};
  expect_fails(AppearanceSpacings{3000, 100000, 24, 8, 8}, source);
}

TEST(AppearanceSpacings, FailsWhenStuck) {
  expect_fails_when_stuck(AppearanceSpacings{3000, 100000, 0, 3, 8});
}

TEST(AppearanceSpacings, IsUniform) { expect_uniform(AppearanceSpacings{4000, 40000, 0, 16, 8}); }

TEST(AppearanceSpacings, RefusesAShortStart) {
  EXPECT_THROW((AppearanceSpacings{1000, 2000000, 0, 30, 15}.check()), Error);
}

}  // namespace
}  // namespace rngscope::testu01
