#include "rngscope/tests_stat/testu01/anderson_darling.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

struct CountingWords : WordEngine {
  result_type operator()() { return next++; }
  result_type next = 0;
};

TEST(TestU01Chunks, FoldsWholeItemsInOrderWithTheirHistory) {
  for (const int threads : {1, 2}) {
    EngineSource source{CountingWords{}};
    const BatteryOptions options;
    WordStream stream{source, options};
    std::uint64_t next_item = 0;
    tbb::task_arena{threads}.execute([&] {
      fold_chunks(
          stream, {.count = 100'000, .words_each = 7, .history = 3},
          [](const Chunk& chunk) { return chunk; },
          [&](const Chunk& chunk) {
            EXPECT_EQ(chunk.first_item, next_item);
            EXPECT_EQ(chunk.with_history().front(), next_item == 0 ? 0 : 7 * next_item - 3);
            next_item += chunk.items;
            EXPECT_EQ(chunk.words.back(), 7 * next_item - 1);
          });
    });
    EXPECT_EQ(next_item, 100'000U);
    EXPECT_EQ(stream.take(1)[0], 700'000U);
  }
}

TEST(TestU01Chunks, WordsBeyondTheEndOfATestGoToTheNext) {
  for (const int threads : {1, 2}) {
    EngineSource source{CountingWords{}};
    const BatteryOptions options;
    WordStream stream{source, options};
    for (const std::uint32_t last : {200'000U, 200'001U, 500'000U}) {
      tbb::task_arena{threads}.execute([&] {
        scan_chunks(
            stream, [](const Chunk& chunk) { return chunk.words.front(); },
            [&](const Chunk& chunk, std::uint32_t first) -> std::optional<std::size_t> {
              if (chunk.words.back() < last) return std::nullopt;
              return last - first + 1;
            });
      });
      EXPECT_EQ(stream.words_used(), last + 1);
    }
    EXPECT_EQ(stream.take(1)[0], 500'001U);
  }
}

TEST(TestU01Chunks, ALimitEndsATest) {
  EngineSource source{CountingWords{}};
  const BatteryOptions options{.run = {.max_bytes = 400'000}};
  WordStream stream{source, options};
  EXPECT_THROW(for_each_chunk(stream, {.count = 100'001}, [](const Chunk&) {}), EndOfWords);
}

TEST(TestU01AndersonDarling, GivesTestU01sPValues) {
  struct Case {
    std::size_t values;
    double distance;
    double p;
  };
  for (const auto [values, distance, p] : std::to_array<Case>({{5, 0.17, 0.99647},
                                                               {5, 0.33, 0.911027},
                                                               {5, 0.56, 0.677876},
                                                               {10, 1.02, 0.34479},
                                                               {30, 2.49, 0.0505247},
                                                               {2, 4.9, 0.00409355},
                                                               {10, 7, 0.000363629},
                                                               {5, 12, 1.7332e-06},
                                                               {1000000, 0.8, 0.481026}})) {
    EXPECT_NEAR(published_anderson_darling_p(distance, values) / p, 1, 1e-3) << distance;
  }
}

// A^2 of two values, integrated over a grid in their logits.
TEST(TestU01AndersonDarling, TheJudgedTailHoldsFarOutForTwoValues) {
  constexpr double kStep = 0.05;
  const auto logistic = [](int i) { return 1 / (1 + std::exp(-kStep * i)); };
  for (const double distance : {2.0, 8.0, 19.0}) {
    double tail = 0;
    for (int i = -500; i <= 500; ++i) {
      for (int j = i; j <= 500; ++j) {
        const double low = logistic(i) * logistic(-j);
        const double high = logistic(j) * logistic(-i);
        if (-2 - (std::log(low) + 3 * std::log(high)) / 2 < distance) continue;
        tail += (i == j ? 1 : 2) * low * high * kStep * kStep;
      }
    }
    EXPECT_NEAR(std::exp(finite_anderson_darling_tails(distance, 2).log_upper) / tail, 1, 0.08);
  }
}

TEST(TestU01AndersonDarling, ManyValuesGiveTheDistanceOfAPlainSum) {
  ReferencePcg32 engine;
  std::vector<double> values(300'000);
  for (double& value : values) value = (engine() + 0.5) * 0x1p-32;
  const double distance = anderson_darling_distance(values);
  std::ranges::sort(values);
  EXPECT_NEAR(distance, anderson_darling(values).statistic, 1e-6);
}

}  // namespace
}  // namespace rngscope::testu01
