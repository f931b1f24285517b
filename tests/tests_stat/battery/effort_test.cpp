#include <gmock/gmock.h>
#include <oneapi/tbb/global_control.h>

#include <cmath>
#include <deque>

#include "rngscope/analysis/identify/lagged_relation.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/runner/relearning.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/streaming/bit_frequency.hpp"
#include "rngscope/tests_stat/streaming/relation_search.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

using test::ScriptedSource;
using ::testing::ElementsAre;
using U64 = std::uint64_t;
using Blocks = std::vector<U64>;

/// It gets the first block, and one in each doubling up to 512 MiB.
constexpr Share kThin{1024};

/// Each copy notes the blocks that it is given, and has the p-value that is listed for it.
struct Spy final : StreamingTest {
  struct Options {
    std::deque<Blocks>* copies = nullptr;
    std::vector<double> p;
  };
  static constexpr TestDescription kDescription{};
  double p;
  Blocks& blocks;

  Spy(const Options& options, const WordLayout& /*any*/)
      : p{options.copies->size() < options.p.size() ? options.p[options.copies->size()] : 0.5},
        blocks{options.copies->emplace_back()} {}
  [[nodiscard]] U64 minimum_bytes() const override { return 1; }
  void consume(const Block& block) override { blocks.push_back(block.offset / kBlockBytes); }
  std::vector<Statistic> statistics() override {
    return {{"spy", 0, Tails{0, std::log(p)}, "", true}};
  }
  void fields(Archive& /*none*/) override {}
};

struct Spied {
  std::deque<Blocks> copies;
  std::vector<TestResult> results;
};

Spied spied(std::vector<double> p, U64 blocks) {
  Spied run;
  run.results = run_rows(*make_generator("sfc64", 1),
                         {"", {row<Spy>("spy", kThin, {&run.copies, std::move(p)})}},
                         {.max_bytes = blocks * kBlockBytes, .keep_going = true})
                    .results;
  return run;
}

TEST(FollowUp, JudgesOnlyBlocksThatHadNoPartInTheChoice) {
  // The test leans after two blocks. The first screening is unsure, and so is all that follows.
  const Spied unsure = spied({0.005, 0.2}, 8);
  EXPECT_THAT(unsure.copies.at(1), ElementsAre(2, 3, 4, 5));
  EXPECT_EQ(unsure.results.size(), 1U);

  const Spied confirmed = spied({0.005, 0.001, 0.5, 1e-40}, 16);
  ASSERT_EQ(confirmed.copies.size(), 5U);
  EXPECT_THAT(confirmed.copies[1], ElementsAre(2, 3));
  // The checkpoint cut the first confirmation short before it had a block.
  EXPECT_THAT(confirmed.copies[2], ElementsAre());
  EXPECT_THAT(confirmed.copies[3], ElementsAre(4, 5, 6, 7));
  EXPECT_EQ(confirmed.results.at(1).first_failure_bytes, 8 * kBlockBytes);
  EXPECT_THAT(confirmed.copies[4], ElementsAre());
}

TEST(FollowUp, CostsNothingWhereATestShowsNothingOrHasPlainlyFailed) {
  for (const double p : {0.5, 1e-20}) {
    const Spied run = spied({p}, 64);
    ASSERT_EQ(run.copies.size(), 1U);
    EXPECT_EQ(run.copies[0].size(), 7U);
    EXPECT_EQ(run.results.size(), 1U);
  }
}

TEST(Share, IsThinnerFrom2To4GiBUnlessItIsTheWholeInput) {
  const auto taken = [](Share share, U64 first) {
    U64 count = 0;
    for (U64 index = first; index < 2 * first; ++index)
      count += takes_block(share, index, 5) ? 1 : 0;
    return count;
  };
  EXPECT_EQ(taken({16}, 4096), 4096U / 16);
  EXPECT_EQ(taken({16}, 8192), 8192U / 128);
  EXPECT_EQ(taken({16}, 16384), 16384U / 16);
  EXPECT_EQ(taken({.one_in = 16, .together = 8, .late_thinning = 1}, 8192), 8192U / 16);
  EXPECT_EQ(taken({1}, 8192), 8192U);
  EXPECT_EQ(taken({.one_in = 512, .early_one_in = 64}, 16), 16U);
  EXPECT_EQ(taken({.one_in = 512, .early_one_in = 64}, 32), 2U);
}

/// Bit 9 is 1 in 50.39% of the words: 2 standard deviations in a block, and 5.3 in seven.
Report leaning_run(int threads, bool final_look_only = false) {
  ScriptedSource source{Range::of_bits(32),
                        [](U64, U64 r) { return (r | (r >> 57 == 0 ? 512 : 0)) & 0xffffffff; }};
  return run_rows(source, {"", {row<streaming::BitFrequency>("bits", kThin)}},
                  {.alpha = 1e-12,
                   .max_bytes = 32 * kMiB,
                   .threads = threads,
                   .keep_going = true,
                   .final_look_only = final_look_only});
}

TEST(FollowUp, FailsWhatTheShareOnlyHintsAtAndNamesIt) {
  const Report report = leaning_run(1);
  ASSERT_EQ(report.results.size(), 3U);
  EXPECT_NE(report.results[0].verdict, Status::fail);
  EXPECT_EQ(report.results[2].verdict, Status::fail);
  EXPECT_THAT(report.results[2].detail,
              ::testing::StartsWith("worst bit, on fresh data: bit 9 is 1 in 50."));
  EXPECT_THAT(report.structure->at(0).bits, ElementsAre(9));
  EXPECT_LT(report.bit_evidence.at(0).log10_p.at(9), -14);

  const tbb::global_control allow{tbb::global_control::max_allowed_parallelism, 3};
  EXPECT_EQ(leaning_run(3).results.at(2).log10_p, report.results[2].log10_p);
  EXPECT_EQ(leaning_run(3, true).structure->at(0).log10_p, report.structure->at(0).log10_p);
}

// One row of each kind that narrows, and one that is copied whole.
TEST(FollowUp, HasUniformPValuesWhenItIsForced) {
  const auto trial = [](U64 run, const RunOptions& options) {
    return run_battery(*make_generator("pcg32", run), {.run = options, .force_follow_ups = true});
  };
  const Report report = calibrate(
      trial, RNGSCOPE_SANITIZED ? 2 : 100,
      {.alpha = 1e-4,
       .max_bytes = 4 * kMiB,
       .only = {"bit-frequency", "position-frequency", "autocorrelation-powers",
                "hamming-dependence-8", "residues-17", "birthday-spacings-2d-low", "gap-high"}});
  EXPECT_EQ(report.verdict, Verdict::pass) << test::failures_in(report);
  EXPECT_EQ(std::ranges::count_if(report.results,
                                  [](const TestResult& result) {
                                    return result.statistic == "follow-up: tail" &&
                                           result.verdict != Status::skipped;
                                  }),
            7);
}

TEST(Relearning, FindsARelationThatBeginsLate) {
  const auto run = [](const TestRow& search) {
    ScriptedSource source{Range::of_bits(31), [ring = Blocks(64)](U64 n, U64 r) mutable {
                            if (n > 600'000) r = ring[(n - 24) % 64] + ring[(n - 55) % 64];
                            return ring[n % 64] = r & low_mask(31);
                          }};
    return run_rows(source, {"", {search}}, {.max_bytes = 16 * kMiB, .keep_going = true});
  };
  const TestRow once = row<streaming::LaggedRelation>(
      "lagged", {}, {.search = find_lagged_relation, .values = kLaggedSearchOutputs});
  EXPECT_EQ(run(once).verdict, Verdict::pass);
  // The start at 2 MiB sees the change part of the way; that at 4 MiB is judged at 8.
  const Report report = run(relearning(2 * kMiB, once));
  EXPECT_EQ(report.results.at(0).first_failure_bytes, 8 * kMiB);
  EXPECT_THAT(report.structure->at(0).lags, ElementsAre(24, 55));
  EXPECT_THAT(report.structure->at(0).description,
              ::testing::StartsWith("In a stretch from value 1048577: A lagged generator"));
}

TEST(FullEffort, GivesEveryTestEveryBlock) {
  for (const TestRow& row : deep_rows(Effort::full)) EXPECT_EQ(row.share.one_in, 1U);
  for (const ValueRow& row : standard_value_rows(Effort::full)) EXPECT_EQ(row.share.one_in, 1U);
  const auto detail = [](Effort effort) {
    return run_battery(
               *make_generator("pcg32", 1),
               {.run = {.max_bytes = 8 * kMiB, .only = {"serial-1d-high"}}, .effort = effort})
        .results.at(0)
        .detail;
  };
  EXPECT_THAT(detail(Effort::full), ::testing::HasSubstr("from 2097152 observations"));
  // All of the first 4 MiB, and half of the next.
  EXPECT_THAT(detail(Effort::adaptive), ::testing::HasSubstr("from 1572864 observations"));
}

// Among m values kept of n, a random source of w bits has m n / 2^(w + 1) equal pairs: here 2 with
// 1 MiB, and 32 with 16 MiB.
TEST(Memory, LetsDeepShowThatAPermutationNeverRepeats) {
  constexpr int kBits = 37;
  const auto run = [](U64 memory) {
    ScriptedSource permutation{Range::of_bits(kBits), [](U64 n, U64) {
                                 for (int round = 0; round < 3; ++round) {
                                   n = (n * kGoldenGamma + 1) & low_mask(kBits);
                                   n ^= n >> 18;
                                 }
                                 return n;
                               }};
    return run_battery(permutation,
                       {.battery = Battery::deep,
                        .run = {.max_bytes = 32 * kMiB, .only = {"repeated-values-64-large"}},
                        .memory = memory});
  };
  EXPECT_EQ(run(kMiB).verdict, Verdict::pass);
  const Report report = run(16 * kMiB);
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_NEAR(report.results.at(0).log10_p, std::log10(2 * std::exp(-32.0)), 0.1);
  EXPECT_EQ(report.structure->at(0).state_bits, kBits);
}

}  // namespace
}  // namespace rngscope
