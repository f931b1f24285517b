#pragma once

#include <gmock/gmock.h>
#include <oneapi/tbb/task_arena.h>

#include <bit>
#include <functional>
#include <numbers>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// What an engine of 32-bit words declares.
struct WordEngine {
  using result_type = std::uint32_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
};

/// The stream on which TestU01 1.2.3 gave the figures in these tests.
struct ReferencePcg32 : WordEngine {
  result_type operator()() {
    x = 6364136223846793005U * x + 1442695040888963407U;
    return std::rotr(static_cast<result_type>((x ^ (x >> 18)) >> 27), static_cast<int>(x >> 59));
  }
  std::uint64_t x = 0xeff934a099167cc0;
};

/// A source that gives one word for ever.
struct StuckWord : WordEngine {
  result_type operator()() const { return word; }
  result_type word = 0;
};

struct Measured {
  Measurements measurements;
  std::uint64_t words = 0;
};

template <class Test>
Measured measure(const Test& test, Source& source, int threads = 1) {
  const BatteryOptions options;
  WordStream stream{source, options};
  Measured measured;
  tbb::task_arena{threads}.execute([&] { measured.measurements = test.run(stream); });
  measured.words = stream.words_used();
  EXPECT_EQ(measured.measurements.size(), test.statistics().size());
  return measured;
}

/// TestU01's p-values and count of words on ReferencePcg32, and the same numbers on two threads.
template <class Test>
void expect_as_testu01(const Test& test, const std::vector<double>& p, std::uint64_t words,
                       double tolerance = 1e-4) {
  EngineSource first{ReferencePcg32{}};
  EngineSource second{ReferencePcg32{}};
  const Measured one = measure(test, first, 1);
  const Measured two = measure(test, second, 2);
  EXPECT_EQ(one.words, words);
  EXPECT_EQ(two.words, words);
  EXPECT_NEAR(test.words() / static_cast<double>(words), 1, 0.05);
  ASSERT_EQ(one.measurements.size(), p.size());
  for (std::size_t i = 0; i < p.size(); ++i) {
    EXPECT_NEAR(one.measurements[i].p, p[i], tolerance) << test.statistics()[i];
    EXPECT_EQ(one.measurements[i].p, two.measurements[i].p) << test.statistics()[i];
    EXPECT_EQ(one.measurements[i].statistic.log_p(), two.measurements[i].statistic.log_p());
  }
}

/// Every statistic is beyond the threshold of the largest battery.
template <class Test>
void expect_fails(const Test& test, Source& source) {
  const Measurements measurements = measure(test, source).measurements;
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    const Statistic& judged = measurements[i].statistic;
    EXPECT_LT(judged.log_p() / std::numbers::ln10, -9) << test.statistics()[i];
    EXPECT_TRUE(std::isfinite(judged.value)) << test.statistics()[i];
    EXPECT_THAT(measurements[i].p, testing::AllOf(testing::Ge(0), testing::Le(1)));
  }
}

/// It ends, and fails, on all zeros and on all ones.
template <class Test>
void expect_fails_when_stuck(const Test& test) {
  for (const std::uint32_t word : {0U, ~0U}) {
    SCOPED_TRACE(word);
    EngineSource source{StuckWord{.word = word}};
    expect_fails(test, source);
  }
}

/// Whether a judged law is exact, or errs on the safe side.
enum class JudgedLaw { exact, bound };

/// The judged p-values of many runs on a good generator are uniform, or not too small.
template <class Test>
void expect_uniform(const Test& test, JudgedLaw law = JudgedLaw::exact) {
  const auto trial = [&](std::uint64_t run, const RunOptions& /*any*/) {
    const auto source = open_source({"xoshiro256++", run});
    const BatteryOptions options;
    WordStream stream{*source, options};
    Measurements measurements;
    tbb::this_task_arena::isolate([&] { measurements = test.run(stream); });
    Report report;
    for (const auto& [judged, p] : measurements) {
      report.results.push_back({.statistic = test.statistics()[report.results.size()],
                                .place = {{judged.tails.value().log_lower, judged.tails->log_upper,
                                           judged.one_sided, law == JudgedLaw::bound}}});
    }
    return report;
  };
  const std::uint64_t runs = RNGSCOPE_SANITIZED ? 20 : kMinEdfSample;
  for (const TestResult& result : calibrate(trial, runs, {.alpha = 1e-4}).results) {
    EXPECT_NE(result.verdict, Status::fail) << result.statistic << ": " << result.detail;
  }
}

}  // namespace rngscope::testu01
