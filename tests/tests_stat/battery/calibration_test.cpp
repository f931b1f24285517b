#include "rngscope/tests_stat/calibration.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/streaming/serial.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

/// Each has a failure budget of 1e-4, and the seeds are fixed.
Report calibrated(const TestRow& row, std::uint64_t runs, std::uint64_t bytes) {
  const auto trial = [&](std::uint64_t run, const RunOptions& options) {
    return run_rows(*make_generator("pcg32", 1000 + run), {"", {row}}, options);
  };
  return calibrate(trial, runs, {.alpha = 1e-4, .max_bytes = bytes});
}

/// The least input at which the row gives all of its statistics, or nearly so.
std::uint64_t enough_bytes(const TestRow& row) {
  for (std::uint64_t bytes = std::max(row.make({})->minimum_bytes(), 32 * kKiB);;
       bytes += bytes / 2) {
    const Report report = run_rows(*make_generator("pcg32", 1), {"", {row}},
                                   {.max_bytes = bytes, .final_look_only = true});
    if (std::ranges::count(report.results, Status::skipped, &TestResult::verdict) == 0)
      return bytes;
  }
}

/// 400 runs of a row that is cheap; of one that is not, as many as a few seconds allow.
std::uint64_t runs_for(const TestRow& row, std::uint64_t bytes) {
  static const std::map<std::string, std::uint64_t> kSlow{{"arx-relation", 96},
                                                          {"arx-relation-wide", 8},
                                                          {"arx-relation-wide-halves", 8},
                                                          {"bit-pairs", 48},
                                                          {"far-lags", 48},
                                                          {"lagged-sum-widest", 4},
                                                          {"lattice-relation", 96},
                                                          {"lattice-relation-fine", 32},
                                                          {"linear-complexity-longest", 32},
                                                          {"matrix-rank-4096", 48},
                                                          {"matrix-rank-8192", 8}};
  const auto slow = kSlow.find(row.label.test);
  return slow != kSlow.end() ? slow->second : std::clamp<std::uint64_t>(kGiB / bytes, 8, 400);
}

class EveryRow : public ::testing::TestWithParam<TestRow> {};

TEST_P(EveryRow, HasUniformPValues) {
  const TestRow& row = GetParam();
  if (RNGSCOPE_SANITIZED && row.make({})->minimum_bytes() > kMiB)
    GTEST_SKIP() << "needs over 1 MiB a run";
  const std::uint64_t bytes = enough_bytes(row);
  const Report report = calibrated(row, RNGSCOPE_SANITIZED ? 2 : runs_for(row, bytes), bytes);
  EXPECT_EQ(report.verdict, Verdict::pass) << test::failures_in(report);
  for (const TestResult& result : report.results)
    EXPECT_NE(result.verdict, Status::skipped) << result.statistic;
}

INSTANTIATE_TEST_SUITE_P(Calibration, EveryRow, ::testing::ValuesIn(deep_rows()),
                         [](const auto& row) {
                           std::string name = row.param.label.test;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

/// The serial test, with its upper tail changed.
struct Distorted final : StreamingTest {
  using Options = Tails (*)(double upper);
  static constexpr TestDescription kDescription{};
  streaming::Serial honest;
  Options distort;

  Distorted(Options change, const WordLayout& layout)
      : honest{{high(4)}, layout}, distort{change} {}
  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 0; }
  void consume(const Block& block) override { honest.consume(block); }
  void fields(Archive& archive) override { archive(honest); }
  std::vector<Statistic> statistics() override {
    Statistic statistic = honest.statistics().front();
    if (statistic.tails) statistic.tails = distort(std::exp(statistic.tails->log_upper));
    return {statistic};
  }
};

Status uniformity_of(Distorted::Options distort, std::uint64_t runs) {
  return calibrated(row<Distorted>("wrong", {}, distort), runs, 16 * kKiB).results.at(0).verdict;
}

TEST(Calibration, ExposesAWrongNullLawOnManyRunsAndOnFew) {
  const auto overconfident = [](double upper) { return Tails::from_upper(std::log(0.7 * upper)); };
  EXPECT_EQ(uniformity_of(overconfident, 400), Status::fail);
  EXPECT_EQ(uniformity_of(overconfident, 96), Status::fail);
  EXPECT_EQ(uniformity_of([](double upper) { return Tails::from_upper(4 * std::log(upper)); }, 24),
            Status::fail);
}

TEST(Calibration, DoesNotTakeItsOwnSpreadingForUniformity) {
  const auto never_finds = [](double /*upper*/) { return Tails{}; };
  const TestResult result =
      calibrated(row<Distorted>("search", {}, never_finds), 400, 16 * kKiB).results.at(0);
  EXPECT_EQ(result.p, 1);
  EXPECT_TRUE(result.detail.starts_with("its law is coarse")) << result.detail;
  // A search that claims p = 1e-4 in one run of twenty.
  EXPECT_EQ(
      uniformity_of([](double upper) { return upper < 0.05 ? Tails{0, std::log(5e-5)} : Tails{}; },
                    400),
      Status::fail);
}

}  // namespace
}  // namespace rngscope
