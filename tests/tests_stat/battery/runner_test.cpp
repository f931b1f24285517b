#include <oneapi/tbb/global_control.h>

#include <cmath>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/tests_stat/median_runs.hpp"
#include "support/refusal.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

using test::ScriptedSource;
using U64 = std::uint64_t;

std::vector<double> numbers_of(const char* generator, int threads) {
  const U64 bytes = (RNGSCOPE_SANITIZED ? 256 * kKiB : 4 * kMiB) + 1000;
  const Report report =
      run_battery(*make_generator(generator, 7), {.run = {.max_bytes = bytes, .threads = threads}});
  std::vector<double> numbers;
  for (const TestResult& result : report.results) {
    numbers.push_back(result.value);
    for (const Evidence& look : result.history) numbers.push_back(look.log10_p);
  }
  return numbers;
}

TEST(Runner, GivesTheSameNumbersOnAnyThreadCount) {
  const tbb::global_control allow{tbb::global_control::max_allowed_parallelism, 5};
  const std::vector<double> alone = numbers_of("sfc64", 1);
  EXPECT_GT(alone.size(), 300U);
  EXPECT_EQ(numbers_of("sfc64", 2), alone);
  EXPECT_EQ(numbers_of("sfc64", 5), alone);
}

TEST(Runner, GivesTheSameNumbersOnAnySimdTarget) {
  for (const char* generator : {"pcg32", "sfc64"}) {
    const std::vector<double> best = numbers_of(generator, 0);
    test::for_each_simd_target([&] { EXPECT_EQ(numbers_of(generator, 0), best); });
  }
}

TEST(Runner, SelectingATestDoesNotChangeItsNumbers) {
  const Report alone = test::run_only(*make_generator("pcg32", 1), {"runs"}, 16 * kMiB);
  const Report among =
      test::run_only(*make_generator("pcg32", 1), {"frequency", "order"}, 16 * kMiB);
  EXPECT_EQ(std::ranges::find(among.results, "runs", &TestResult::test)->value,
            alone.results.at(0).value);
  EXPECT_REFUSED(test::run_only(*make_generator("pcg32", 1), {"rnus"}, kMiB),
                 "did you mean 'runs'");
}

TEST(Runner, JudgesASourceOnTheRangeThatItDeclares) {
  for (const Range range :
       {Range{0, 1}, Range{1, 6}, Range{0, 255}, Range{0, 32767}, Range{5, 100'007},
        Range::of_bits(24), Range{1, 2147483646}, Range{U64{1} << 40, (U64{1} << 40) + 0xffffffff},
        Range::of_bits(33), Range::of_bits(53), Range{0, 9'999'999'999'999}}) {
    const auto scale = [range](U64 r) {
      return range.min + static_cast<U64>(UInt128{r} * (range.max - range.min + 1) >> 64);
    };
    const U64 bytes = (RNGSCOPE_SANITIZED ? 256 : 2048) * kKiB;
    ScriptedSource fair{range, [&](U64, U64 r) { return scale(r); }};
    EXPECT_EQ(test::failures_in(test::run_only(fair, {}, bytes)), "") << range.max;
    ScriptedSource loaded{range, [&](U64, U64 r) { return scale(r % 16 == 0 ? r / 2 : r); }};
    EXPECT_EQ(test::run_only(loaded, {"frequency"}, bytes).verdict, Verdict::fail) << range.max;
  }
}

TEST(Runner, SkipsWhatDoesNotFitAndNeverReadsTwice) {
  const auto run = [](U64 words) {
    ScriptedSource source{Range::of_bits(32), [](U64, U64 r) { return r >> 32; }, words};
    return run_battery(source);
  };
  EXPECT_EQ(run(0).verdict, Verdict::inconclusive);
  EXPECT_EQ(run(2).verdict, Verdict::inconclusive);
  EXPECT_EQ(test::run_only(*make_generator("pcg32", 1), {}, 0).verdict, Verdict::inconclusive);
  EXPECT_EQ(run(130).shortfall, "There was too little data for a test of order.");
  for (const U64 words : {192, 1025, 65536, 65537})
    EXPECT_EQ(run(words).verdict, Verdict::pass) << words;
  const Report report = run(250'000);
  EXPECT_EQ(report.verdict, Verdict::pass);
  EXPECT_EQ(report.bytes, 1'000'000U);
  EXPECT_EQ(
      std::ranges::find(report.results, "birthday-spacings-2d-high", &TestResult::test)->detail,
      "needs 8 MiB, got 977 KiB");
}

TEST(Runner, StopsAtTheFirstFailureUnlessToldToGoOn) {
  EngineSource twister{std::mt19937{1}};
  BatteryOptions options{.run = {.max_bytes = 4 * kMiB, .only = {"linear-complexity"}}};
  EXPECT_EQ(run_battery(twister, options).bytes, kMiB);
  options.run.keep_going = true;
  const Report report = run_battery(twister, options);
  EXPECT_EQ(report.bytes, 4 * kMiB);
  EXPECT_EQ(report.results.back().first_failure_bytes, 512 * kKiB);
}

TEST(Runner, AnInterruptedRunIsInconclusiveAndKeepsItsResults) {
  std::atomic<bool> interrupt{false};
  ScriptedSource source{Range::of_bits(64), [&](U64 n, U64 r) {
                          if (n == 70'000) interrupt = true;
                          return r;
                        }};
  const Report report =
      run_battery(source, {.run = {.stop = Stop{interrupt}, .only = {"frequency"}}});
  EXPECT_EQ(report.verdict, Verdict::inconclusive);
  EXPECT_EQ(report.bytes, 768 * kKiB);
  EXPECT_EQ(report.results.front().verdict, Status::pass);
}

TEST(Runner, PassesOnAnErrorFromTheSource) {
  ScriptedSource source{Range::of_bits(64),
                        [](U64 n, U64 r) { return n < 200'000 ? r : throw Error{"unplugged"}; }};
  EXPECT_REFUSED(test::run_only(source, {"serial"}, kGiB), "unplugged");
}

TEST(Runner, DividesAlphaOverStatisticsAndCheckpoints) {
  // Two statistics and their follow-up, at 256 KiB, 512 KiB, 1 MiB and 1.5 MiB.
  const Report report = test::run_only(*make_generator("pcg32", 1), {"bit-frequency"}, 1536 * kKiB);
  ASSERT_EQ(report.results.size(), 2U);
  EXPECT_EQ(report.results[0].history.size(), 4U);
  EXPECT_DOUBLE_EQ(report.results[0].log10_threshold, std::log10(1e-6 / 12));
}

// Sorted words have 2 runs. Of the C(200, 100) orders of 100 low and 100 high ones, 2 have so few.
TEST(Runner, FailsAFewHundredSortedWords) {
  ScriptedSource sorted{Range::of_bits(32),
                        [](U64 n, U64 r) { return ((n << 32) + (r >> 32)) / 200; }, 200};
  const Report report = test::run_only(sorted, {"runs"}, kMiB);
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_NEAR(report.results.at(0).p * 9.054851465610328e58, 2 * 2, 1e-9);
}

TEST(MedianRuns, HasTheLawThatEnumerationGives) {
  constexpr unsigned kValues = 11;
  const auto runs_in = [](unsigned order) {
    return 1 + std::popcount((order ^ order >> 1) & ((1U << (kValues - 1)) - 1));
  };
  for (const unsigned seen : {0b00001111000U, 0b01010101010U, 0b11011101101U, 0b10000000000U}) {
    double orders = 0;
    double at_most = 0;
    double at_least = 0;
    for (unsigned order = 0; order < 1U << kValues; ++order) {
      if (std::popcount(order) != std::popcount(seen)) continue;
      ++orders;
      at_most += runs_in(order) <= runs_in(seen) ? 1 : 0;
      at_least += runs_in(order) >= runs_in(seen) ? 1 : 0;
    }
    MedianRuns runs;
    for (unsigned i = 0; i < kValues; ++i) runs.add((seen >> i & 1) != 0);
    EXPECT_NEAR(std::exp(runs.statistic("").tails->log_lower), at_most / orders, 1e-12);
    EXPECT_NEAR(std::exp(runs.statistic("").tails->log_upper), at_least / orders, 1e-12);
  }
}

}  // namespace
}  // namespace rngscope
