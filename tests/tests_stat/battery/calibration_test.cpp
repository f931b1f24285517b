#include "rngscope/tests_stat/calibration.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/streaming/serial.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

std::unique_ptr<Source> good(std::uint64_t run) { return make_generator("pcg32", 1000 + run); }

// Each row has a failure budget of 1e-4, and the seeds are fixed.
TEST(Calibration, EveryRowHasUniformPValuesAtItsSmallestSize) {
  for (const TestRow& row : standard_rows()) {
    const std::uint64_t minimum = row.make({})->minimum_bytes();
    const std::uint64_t bytes = std::max(2 * minimum, 32 * kKiB);
    if (minimum > (RNGSCOPE_SANITIZED ? 32 * kKiB : 12 * kMiB) ||
        row.name.starts_with("lattice-relation") || row.name.starts_with("arx-relation"))
      continue;
    const std::uint64_t runs = minimum > 256 * kKiB || RNGSCOPE_SANITIZED ? 96 : 400;
    const Report report = calibrate({&row, 1}, good, runs,
                                    {.alpha = 1e-4, .max_bytes = minimum > kMiB ? minimum : bytes});
    EXPECT_EQ(report.verdict, Verdict::pass) << row.name << "\n" << test::failures_in(report);
  }
}

TEST(Calibration, StatisticsThatNeedMoreInputAreUniformToo) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "reads 3 GiB";
  const std::vector<std::string> names{"hamming-dependence-8", "hamming-dependence-16",
                                       "hamming-changes-32", "parities-halves-low4",
                                       "value-frequency"};
  const Report report = calibrate(select_rows(standard_rows(), names), good, 600,
                                  {.alpha = 1e-4, .max_bytes = 4 * kMiB + 256 * kKiB});
  for (const TestResult& result : report.results)
    EXPECT_NE(result.verdict, Status::skipped) << result.test << ", " << result.statistic;
  EXPECT_EQ(report.verdict, Verdict::pass) << test::failures_in(report);
}

/// A test whose p-values are 30% too small.
struct Overconfident final : StreamingTest {
  using Options = PointShape;
  static constexpr TestDescription kDescription{};
  streaming::Serial honest;

  Overconfident(PointShape shape, const WordLayout& layout) : honest{shape, layout} {}
  [[nodiscard]] std::uint64_t minimum_bytes() const override { return 0; }
  void consume(const Block& block) override { honest.consume(block); }
  std::vector<Statistic> statistics() override {
    Statistic statistic = honest.statistics().front();
    if (statistic.tails)
      statistic.tails = Tails::from_upper(statistic.tails->log_upper + std::log(0.7));
    return {statistic};
  }
};

TEST(Calibration, ExposesAWrongNullLaw) {
  const TestRow wrong = row<Overconfident>("wrong", {}, {high(4)});
  EXPECT_EQ(calibrate({&wrong, 1}, good, 400, {.max_bytes = 16 * kKiB}).verdict, Verdict::fail);
}

}  // namespace
}  // namespace rngscope
