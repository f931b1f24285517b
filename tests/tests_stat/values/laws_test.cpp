#include <gmock/gmock.h>
#include <oneapi/tbb/global_control.h>

#include <cmath>

#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/kernels/matches.hpp"
#include "rngscope/tests_stat/values/recency_stack.hpp"
#include "support/paths.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/values/draws.hpp"

namespace rngscope::test {
namespace {

using ::testing::HasSubstr;

TEST(ValueLaws, AreUniformOrConservativeOnFairDraws) {
  struct Case {
    std::uint32_t m;
    std::size_t count;
    std::uint64_t runs;
  };
  for (const Case& one : {Case{2, 224, 3000}, Case{3, 333, 400}, Case{6, 200, 600},
                          Case{6, 3000, 30}, Case{52, 500, 150}, Case{256, 2000, 50},
                          Case{1000, 300, 100}, Case{32768, 1000, 50}, Case{100'003, 400, 16}}) {
    const auto trial = [&](std::uint64_t run, RunOptions options) {
      ListedSource source{fair_draws(one.count, one.m, run + 1000 * one.count), one.m, 1};
      options.only = {"values"};
      return run_battery(source, {.run = options});
    };
    const Report report = calibrate(trial, RNGSCOPE_SANITIZED ? 2 : one.runs, {.alpha = 1e-4});
    EXPECT_EQ(report.verdict, Verdict::pass) << one.m << ": " << failures_in(report);
  }
}

TEST(ValueLaws, GiveThePValuesOfClosedForms) {
  const Report report = tested({fair_draws(300, 5), 6}, {"values-counts"});
  const double absent = 300 * std::log10(5.0 / 6);
  // Two tails of each of six faces; and a bound on any face being absent, which is 6 times as
  // likely.
  EXPECT_NEAR(result_of(report, "values-counts", "worst value").log10_p, std::log10(12) + absent,
              1e-9);
  const double bound = result_of(report, "values-counts", "different values").log10_p;
  EXPECT_GT(bound, std::log10(6) + absent);
  EXPECT_LT(bound, std::log10(60) + absent);
}

TEST(ValueLaws, CountEveryValueWhateverThePacking) {
  for (const std::uint32_t m : {2, 3, 6, 16, 100, 255, 256, 1625, 65535, 65536, 1 << 20}) {
    // A prime count leaves values over, and takes several pieces.
    Offsets x = fair_draws(9001, m);
    std::fill(x.end() - 50, x.end(), m - 1);
    x.end()[-51] = 0;
    std::uint64_t repeats = 0;
    for (std::size_t n = 1; n < x.size(); ++n) repeats += x[n] == x[n - 1] ? 1 : 0;
    const Report report = tested({x, m, 7}, {"values-repeats"});
    EXPECT_EQ(report.values, 9001U);
    EXPECT_EQ(result_of(report, "values-repeats", "repeats").value, repeats) << m;
    EXPECT_EQ(result_of(report, "values-repeats", "longest streak").detail,
              std::to_string(m + 6) + " comes 50 times in a row");
  }
  // One more than a block holds.
  const Report report = tested({Offsets(12 * 65536 + 1), 6}, {"values-counts"});
  EXPECT_THAT(report.results[0].detail, HasSubstr("786433 of 786433"));
}

TEST(ValueLaws, GiveTheSameNumbersAfterAResumeAndOnAnyThreadCount) {
  const tbb::global_control allow{tbb::global_control::max_allowed_parallelism, 4};
  constexpr std::uint32_t kSize = 1000;
  const Offsets x = fair_draws(500'001, kSize);
  const TempDir folder;
  const auto numbers = [&](std::size_t count, int threads, const std::string& state) {
    ListedSource source{{x.begin(), x.begin() + count}, kSize};
    RunOptions options{.threads = threads, .only = {"values", "bit-frequency"}};
    options.state.path = state;
    const Report report = run_battery(source, {.run = options});
    std::vector<std::pair<double, std::string>> seen{{*report.values, ""}};
    for (const TestResult& result : report.results)
      seen.emplace_back(result.log10_p, result.detail);
    return seen;
  };
  const std::string state = folder.path() / "run.state";
  // The lagged search is saved once while it waits, and once when it is done.
  for (const std::size_t cut : {50, 200'000, 400'000}) numbers(cut, 1, state);
  EXPECT_EQ(numbers(x.size(), 1, state), numbers(x.size(), 4, ""));
}

TEST(RecencyStack, AgreesWithAList) {
  for (const std::uint32_t m : {2, 6, 64, 1000}) {
    values::RecencyStack stack{m};
    Offsets list;
    for (const std::uint32_t value : fair_draws(6000, m)) {
      const auto place = std::ranges::find(list, value);
      std::optional<std::uint32_t> depth;
      if (place != list.end()) {
        depth = place - list.begin();
        list.erase(place);
      }
      list.insert(list.begin(), value);
      ASSERT_EQ(stack.move_to_front(value), depth) << m;
    }
  }
}

TEST(CountMatches, AgreesWithALoopOnEveryTarget) {
  for (const std::uint32_t m : {1, 3}) {
    const Offsets drawn_bytes = fair_draws(1700 + kMatchSlack, m);
    const std::vector<std::uint8_t> bytes(drawn_bytes.begin(), drawn_bytes.end());
    const auto pattern = std::span{bytes}.first(700);
    Offsets expected(301);
    for (std::size_t s = 0; s < expected.size(); ++s) {
      for (std::size_t i = 0; i < pattern.size(); ++i)
        expected[s] += pattern[i] == bytes[700 + s + i] ? 1 : 0;
    }
    const std::size_t best =
        expected.rend() - 1 - std::max_element(expected.rbegin(), expected.rend());
    for_each_simd_target([&] {
      Offsets counts(expected.size());
      EXPECT_EQ(count_matches(pattern, &bytes[700], counts), best);
      EXPECT_EQ(counts, expected);
    });
  }
}

}  // namespace
}  // namespace rngscope::test
