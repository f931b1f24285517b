#include <set>

#include "rngscope/tests_stat/testu01/batteries/pace.hpp"
#include "support/refusal.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

Report run_smallcrush(Source& source, BatteryOptions options) {
  options.battery = Battery::smallcrush;
  return run_battery(source, options);
}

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
    WordStream stream{*source, options};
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

/// A run with no data still has every statistic, in order.
std::vector<TestResult> statistics_of(Battery battery) {
  return run_battery(*open_source({"pcg32"}), {battery, {.max_bytes = 4}}).results;
}

// The counts of words are those of runs on splitmix64 whose p-values are all TestU01's.
TEST(Crush, HasTestU01sTestsAndReadsAsMuch) {
  struct Case {
    Battery battery;
    Rows rows;
    int tests;
    std::size_t statistics;
    double words;
    std::string linear_complexity;
  };
  for (const Case& known :
       {Case{Battery::crush, crush_rows(), 96, 144, 33'842'709'108, "LinearComp-71"},
        Case{Battery::bigcrush, bigcrush_rows(), 106, 160, 357'111'055'338, "LinearComp-80"}}) {
    const std::vector<TestResult> results = statistics_of(known.battery);
    ASSERT_EQ(results.size(), known.statistics);
    EXPECT_EQ(results.back().test_number, known.tests);
    EXPECT_EQ(std::ranges::count(results, known.linear_complexity, &TestResult::test), 2);
    std::set<std::string> names;
    for (const TestResult& result : results) names.insert(result.test + result.statistic);
    EXPECT_EQ(names.size(), results.size());
    double words = 0;
    for (const Row& row : known.rows) words += row.words;
    EXPECT_NEAR(words / known.words, 1, 1e-3);
  }
}

TEST(Crush, RunsOneTestByItsNumber) {
  const Report report = run_battery(*open_source({"mt19937"}), {Battery::crush, {.only = {"72"}}});
  ASSERT_EQ(report.results.size(), 2U);
  EXPECT_EQ(report.results[0].test, "LinearComp-72");
  EXPECT_EQ(report.results[0].statistic, "number of jumps, r = 29");
  EXPECT_EQ(report.results[0].test_number, 72);
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_REFUSED(run_battery(*open_source({"pcg32"}), {Battery::crush, {.only = {"97"}}}),
                 "numbered 1 to 96");
}

TEST(Crush, PacksOnlyFairBitsOfARangeJustBelowAPowerOfTwo) {
  const auto source = open_source({"lcg:m=2^22-3,a=1731287,c=1"});
  const BatteryOptions options{Battery::crush};
  EXPECT_THAT(WordStream(*source, options).notes("Crush"),
              testing::Contains(testing::HasSubstr("larger ones were left out")));
}

TEST(Crush, SaysSoIfATestOutrunsItsInput) {
  EngineSource zeros{StuckWord{}};
  const Report report = run_smallcrush(zeros, {.run = {.max_bytes = 110'000'000, .only = {"5"}}});
  EXPECT_THAT(report.results.at(0).detail, testing::HasSubstr("more than its usual amount"));
}

TEST(Crush, TellsWhichTestIsRunning) {
  BatteryOptions options{Battery::crush, {.only = {"LinearComp"}}};
  std::vector<std::size_t> done;
  double share = 0;
  options.run.on_test_progress = [&](const TestProgress& at) {
    EXPECT_EQ(at.test, "LinearComp");
    EXPECT_EQ(at.tests, 2U);
    if (done.empty() || done.back() != at.tests_done) done.push_back(at.tests_done);
    share = at.share_done;
  };
  EXPECT_EQ(run_battery(*open_source({"pcg32"}), options).verdict, Verdict::pass);
  EXPECT_THAT(done, testing::ElementsAre(0, 1));
  EXPECT_GT(share, 0.5);
}

TEST(Crush, TheTimeLeftAllowsForASlowSourceAndForAResume) {
  Rows rows(3, smallcrush_rows().front());
  for (Row& row : rows) std::tie(row.seconds, row.words) = std::pair{10.0, 1000.0};
  rows[2].words = 4000;
  Pace pace;
  EXPECT_FALSE(pace.at(rows, {.row = 1, .seconds = 100}).seconds_left);
  // Half of 10 + 10 took 20 s; the other half and 10 + 40 are left.
  EXPECT_NEAR(pace.at(rows, {1, 500, 0.01, 120}).seconds_left.value_or(0), 120, 1e-9);
}

}  // namespace
}  // namespace rngscope::testu01
