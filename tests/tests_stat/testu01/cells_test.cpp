#include <algorithm>
#include <numeric>
#include <random>

#include "rngscope/analysis/sorting.hpp"
#include "rngscope/core/error.hpp"
#include "rngscope/tests_stat/testu01/cells/birthday_spacings.hpp"
#include "rngscope/tests_stat/testu01/cells/bucket_sorter.hpp"
#include "rngscope/tests_stat/testu01/cells/clumped_poisson.hpp"
#include "rngscope/tests_stat/testu01/cells/collision.hpp"
#include "rngscope/tests_stat/testu01/cells/collision_over.hpp"
#include "rngscope/tests_stat/testu01/cells/collision_permut.hpp"
#include "rngscope/tests_stat/testu01/cells/max_oft.hpp"
#include "rngscope/tests_stat/testu01/cells/permutation.hpp"
#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"
#include "rngscope/tests_stat/testu01/cells/serial_over.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

template <class Test>
void expect_cells_of_randu_fail(const Test& test) {
  expect_fails(test, *open_source({"randu"}));
}

TEST(SerialOver, GivesTheFiguresOfTestU01) {
  expect_as_testu01(SerialOver{100'000, 3, 4, 5}, {0.6158094}, 100'000, 1e-6);
  // Three rounds, and four buckets.
  expect_as_testu01(SerialOver{2'500'000, 22, 64, 3}, {0.8367210}, 2'500'000, 1e-6);
}

TEST(SerialOver, FailsWeakSources) {
  expect_cells_of_randu_fail(SerialOver{300'000, 0, 32, 3});
  expect_fails_when_stuck(SerialOver{100'000, 0, 16, 2});
}

TEST(SerialOver, IsCalibrated) { expect_uniform(SerialOver{8000, 0, 4, 3}); }

TEST(CollisionOver, GivesTheFiguresOfTestU01) {
  expect_as_testu01(CollisionOver{200'000, 9, 8192, 2, 3}, {0.9289291}, 600'000, 1e-6);
  expect_as_testu01(CollisionOver{300'000, 28, 4, 16}, {0.7181672}, 300'000, 1e-6);
  expect_as_testu01(CollisionOver{1'000'000, 16, 16384, 3, 2}, {0.2033762}, 2'000'000, 1e-6);
}

TEST(CollisionOver, FailsWeakSources) {
  expect_cells_of_randu_fail(CollisionOver{100'000, 0, 1024, 3});
  expect_fails_when_stuck(CollisionOver{10'000, 0, 4, 21, 2});
}

// The variance is three times that of TestU01's Poisson law here.
TEST(CollisionOver, IsCalibratedWhereCollisionsClump) {
  expect_uniform(CollisionOver{8192, 0, 2, 21});
}

TEST(ClumpedPoisson, IsAPoissonSumOfGeometricClumps) {
  constexpr double kMean = 454.75;
  constexpr double kClumps = kMean * 0.75;
  for (const std::uint64_t count : {1U, 300U, 455U, 640U, 900U}) {
    // So many events need more clumps than end among the first count - 1 of them.
    double log_upper = kLogImpossible;
    for (std::uint64_t clumps = 1; clumps < 2000; ++clumps) {
      const auto j = static_cast<double>(clumps);
      const double enough =
          clumps >= count ? 0 : binomial_tails(clumps - 1, count - 1, 0.75).log_lower;
      log_upper = log_add(log_upper, j * std::log(kClumps) - kClumps - log_factorial(j) + enough);
    }
    EXPECT_NEAR(clumped_poisson_tails(count, kMean, 0.25).log_upper, log_upper, 1e-8);
  }
  EXPECT_NEAR(clumped_poisson_tails(300, kMean, 0).log_lower, poisson_tails(300, kMean).log_lower,
              1e-8);
  const double summed = clumped_poisson_tails(10'909, kMean, 0.25).log_upper;
  EXPECT_NEAR(clumped_poisson_tails(10'910, kMean, 0.25).log_upper, summed + 5, 5);
}

TEST(Collision, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target(
      [] { expect_as_testu01(Collision{20'000, 3, 256, 3, 3}, {0.9205857}, 180'000, 1e-6); });
  expect_as_testu01(Collision{500'000, 0, 65536, 2}, {0.4584108}, 1'000'000, 1e-6);
}

TEST(Collision, FailsWeakSources) {
  expect_cells_of_randu_fail(Collision{200'000, 0, 1024, 3});
  expect_fails_when_stuck(Collision{1000, 0, 1U << 16, 4, 2});
}

TEST(Collision, IsCalibrated) { expect_uniform(Collision{4096, 3, 1024, 2, 2}); }

TEST(BirthdaySpacings, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(BirthdaySpacings{20'000, 1, 256, 5, 2}, {0.8779958}, 200'000, 1e-6);
    expect_as_testu01(BirthdaySpacings{150'000, 22, 64, 8}, {0.3522309}, 1'200'000, 1e-6);
  });
  expect_as_testu01(BirthdaySpacings{150'000, 14, 65536, 3, 3}, {0.4116440}, 1'350'000, 1e-6);
  expect_as_testu01(BirthdaySpacings{200'000, 7, 128, 7, 2}, {0.0143761}, 2'800'000, 1e-6);
  expect_as_testu01(BirthdaySpacings{150'000, 26, 8, 16}, {0.0118528}, 2'400'000, 1e-6);
}

TEST(BirthdaySpacings, Fills64Bits) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "A repeat in 2^64 cells takes millions of points";
  expect_as_testu01(BirthdaySpacings{4'000'000, 14, 65536, 4}, {0.5799417}, 16'000'000, 1e-6);
}

TEST(BirthdaySpacings, JudgesA30BitSourceByItsOwnMean) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "A repeat in 2^62 cells takes millions of points";
  EngineSource source{std::independent_bits_engine<ReferencePcg32, 30, std::uint32_t>{}};
  const Measurement measured =
      measure(BirthdaySpacings{10'000'000, 0, 1U << 31, 2}, source, 2).measurements.front();
  EXPECT_LT(measured.p, 1e-9);
  EXPECT_GT(measured.statistic.log_p(), std::log(0.01));
}

TEST(BirthdaySpacings, FailsWeakSources) {
  expect_fails(BirthdaySpacings{100'000, 0, 1U << 30, 2}, *open_source({"minstd"}));
  expect_fails_when_stuck(BirthdaySpacings{10'000, 0, 16, 16, 2});
}

TEST(BirthdaySpacings, IsCalibrated) { expect_uniform(BirthdaySpacings{8192, 1, 4096, 3}); }

TEST(Permutation, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(Permutation{200'000, 5, 3}, {0.5539431}, 600'000, 1e-6);
    // Some thirty of these groups have a tie.
    expect_as_testu01(Permutation{200'000, 15, 7}, {0.3929301}, 1'400'000, 1e-6);
  });
}

TEST(Permutation, CountsInASharedTable) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "9! classes take 27 million words";
  expect_as_testu01(Permutation{3'000'000, 15, 9}, {0.5369680}, 27'000'000, 1e-6);
}

TEST(Permutation, FailsWeakSources) {
  expect_cells_of_randu_fail(Permutation{200'000, 15, 7});
  expect_fails_when_stuck(Permutation{10'000, 0, 4});
}

TEST(Permutation, IsCalibrated) { expect_uniform(Permutation{5000, 5, 4}); }

TEST(CollisionPermut, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(CollisionPermut{10'000, 0, 10, 2}, {0.3435579}, 200'000, 1e-6);
    expect_as_testu01(CollisionPermut{200'000, 15, 13}, {0.2214846}, 2'600'000, 1e-6);
  });
}

TEST(CollisionPermut, FailsWeakSources) {
  expect_cells_of_randu_fail(CollisionPermut{20'000, 15, 13, 2});
  expect_fails_when_stuck(CollisionPermut{1000, 0, 14, 2});
}

TEST(CollisionPermut, IsCalibrated) { expect_uniform(CollisionPermut{1400, 0, 9, 2}); }

TEST(MaxOft, GivesTheFiguresOfTestU01) {
  test::for_each_simd_target([] {
    expect_as_testu01(MaxOft{50'000, 0, 1000, 5, 5}, {0.3580803, 0.4156316}, 1'250'000);
    expect_as_testu01(MaxOft{20'000, 2, 100, 3, 2}, {0.6905328, 0.7052176}, 120'000);
    expect_as_testu01(MaxOft{40'000, 0, 1000, 20, 3}, {0.5748343, 0.0427142}, 2'400'000);
  });
  expect_as_testu01(MaxOft{100'000, 0, 1000, 30}, {0.1947394, 0.0811269}, 3'000'000);
}

TEST(MaxOft, FailsWeakSources) {
  expect_cells_of_randu_fail(MaxOft{1'000'000, 12, 100, 8});
  expect_fails_when_stuck(MaxOft{10'000, 0, 100, 8});
  expect_fails_when_stuck(MaxOft{10'000, 0, 100, 8, 5});
}

TEST(MaxOft, IsCalibrated) {
  expect_uniform(MaxOft{4000, 0, 16, 3});
  expect_uniform(MaxOft{1500, 0, 2, 2, 3});
}

TEST(CellTests, RefuseWhatTheirLawsDoNotCover) {
  EXPECT_THROW((SerialOver{1000, 0, 64, 2}.check()), Error);
  EXPECT_THROW((CollisionOver{100'000, 0, 1000, 4}.check()), Error);
  EXPECT_THROW((CollisionOver{100'000, 29, 4, 20}.check()), Error);
  EXPECT_THROW((Collision{200'000, 0, 1024, 2}.check()), Error);
  EXPECT_THROW((BirthdaySpacings{1000, 0, 65536, 5}.check()), Error);
  EXPECT_THROW((BirthdaySpacings{100'000, 0, 65536, 2}.check()), Error);
  EXPECT_THROW((Permutation{1'000'000, 22, 5}.check()), Error);
  EXPECT_THROW((CollisionPermut{200'000, 0, 17}.check()), Error);
  EXPECT_THROW((MaxOft{10'000'000, 10, 100'000, 32}.check()), Error);
}

TEST(CellTests, StopWhenTheInputEndsBetweenOverlappedRounds) {
  EngineSource source{ReferencePcg32{}};
  const BatteryOptions options{.run = {.max_bytes = 1'000'000}};
  WordStream stream{source, options};
  EXPECT_THROW((void)BirthdaySpacings(50'000, 0, 1U << 30, 2, 4).run(stream), EndOfWords);
}

TEST(RepeatCounter, CountsAsASortDoes) {
  std::mt19937_64 random;
  RepeatCounter counter;
  // One key, one bucket, narrow keys, and both narrow and wide.
  for (const std::uint64_t mask : {0x0ULL, 0xffff000ULL, 0x3c000003fffULL, 0x8000040000003fffULL}) {
    std::vector<std::uint64_t> keys(100 * kCellBatch);
    for (std::uint64_t& key : keys) key = random() & mask;
    for (std::size_t i = 0; i < keys.size(); i += kCellBatch) counter.add({&keys[i], kCellBatch});
    sort_words(keys);
    EXPECT_EQ(counter.count_and_clear(), count_repeats<std::uint64_t>(keys));
  }
}

TEST(BucketSorter, SortsEvenAndUnevenKeys) {
  std::mt19937_64 random;
  BucketSorter sorter;
  for (const std::size_t size : {0U, 100U, 30'000U}) {
    for (const int shift : {kBucketBits, 24, 40}) {
      std::vector<std::uint64_t> keys(size);
      for (std::uint64_t& key : keys) key = random() >> shift;
      Buckets<std::uint64_t> buckets;
      buckets.add(keys, [](std::uint64_t key, const auto& put) { put(7, key); });
      sort_words(keys);
      EXPECT_TRUE(std::ranges::equal(sorter.sorted(buckets, 7), keys));
    }
  }
}

}  // namespace
}  // namespace rngscope::testu01
