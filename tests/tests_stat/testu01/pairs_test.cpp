#include <algorithm>

#include "rngscope/core/error.hpp"
#include "rngscope/tests_stat/testu01/pairs/close_pairs.hpp"
#include "rngscope/tests_stat/testu01/pairs/close_pairs_bit_match.hpp"
#include "rngscope/tests_stat/testu01/pairs/point_cloud.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/testu01/expectations.hpp"

namespace rngscope::testu01 {
namespace {

std::vector<std::uint32_t> distances_of_all_pairs(Words words, std::size_t t,
                                                  std::uint32_t radius) {
  std::vector<std::uint32_t> distances;
  for (const std::uint32_t* a = words.data(); a != words.data() + words.size(); a += t) {
    for (const std::uint32_t* b = words.data(); b != a; b += t) {
      std::uint32_t distance = 0;
      for (std::size_t i = 0; i < t && distance <= radius; ++i) {
        distance = std::max(distance, std::min(a[i] - b[i], b[i] - a[i]));
      }
      if (distance <= radius) distances.push_back(distance);
    }
  }
  std::ranges::sort(distances);
  return distances;
}

TEST(PointCloud, FindsWhatComparingAllPairsFinds) {
  constexpr std::size_t kPoints = 1700;
  const BatteryOptions options;
  for (const auto& [t, radius] : std::vector<std::pair<int, std::uint32_t>>{{2, 1U << 22},
                                                                            {2, 100'000'000},
                                                                            {3, 1U << 28},
                                                                            {5, 600'000'000},
                                                                            {12, (1U << 30) - 1}}) {
    EngineSource source{ReferencePcg32{}};
    WordStream stream{source, options};
    const Words words = stream.take(kPoints * t);
    const std::vector<std::uint32_t> expected = distances_of_all_pairs(words, t, radius);
    stream.put_back(words);
    PointCloud cloud{kPoints, t};
    cloud.read(stream, 0);
    const std::vector<NearPair> pairs = cloud.pairs_within(radius).value();
    EXPECT_FALSE(expected.empty());
    EXPECT_TRUE(std::ranges::equal(pairs, expected, {}, &NearPair::distance)) << t;
  }
}

TEST(ClosePairs, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(ClosePairs{.n = 20000, .t = 2, .with_spacings = false, .replications = 10},
                      {0.524491, 0.944418, 0.684383, 0.921261, 0.372145}, 400000);
    expect_as_testu01(ClosePairs{.n = 50000, .r = 2, .t = 5, .replications = 3},
                      {0.464150, 0.907423, 0.389691, 0.320667, 0.095783, 0.096364}, 750000);
    expect_as_testu01(ClosePairs{.n = 8000, .t = 16, .replications = 2},
                      {0.445310, 0.060686, 0.788324, 0.960961, 0.568601, 0.836498}, 256000);
  });
}

TEST(ClosePairs, GivesTestU01sValuesInOtherDimensions) {
  expect_as_testu01(ClosePairs{.n = 100000, .t = 3, .replications = 10},
                    {0.159597, 0.700341, 0.917889, 0.500892, 0.576451, 0.296719}, 3000000);
  expect_as_testu01(ClosePairs{.n = 30000, .t = 7, .replications = 5},
                    {0.700944, 0.624652, 0.961964, 0.339304, 0.478303, 0.511126}, 1050000);
  expect_as_testu01(ClosePairs{.n = 30000, .t = 9, .replications = 4},
                    {0.090318, 0.131441, 0.720892, 0.135472, 0.475747, 0.322576}, 1080000);
}

TEST(ClosePairs, SearchesFurtherWhenFewPairsAreClose) {
  expect_as_testu01(ClosePairs{.n = 256, .t = 2, .m = 8, .replications = 2000},
                    {0.712710, 0.208662, 0.563055, 0.941429, 0.356156, 0.909026}, 1024000, 1e-3);
}

TEST(ClosePairs, FailsALatticeWithoutClosePairs) {
  const auto source = open_source({"minstd"});
  expect_fails(ClosePairs{.n = 200000, .t = 2, .replications = 5}, *source);
}

TEST(ClosePairs, FailsWhenStuck) {
  expect_fails_when_stuck(ClosePairs{.n = 100000, .t = 16, .replications = 2});
}

/// Only the leading bits vary, so that points fill the cells evenly and yet coincide.
struct CoarsePcg32 : WordEngine {
  result_type operator()() { return sound() & 0xff000000; }
  ReferencePcg32 sound;
};

TEST(ClosePairs, FailsPointsThatCoincide) {
  for (const std::size_t n : {5000, 100000}) {
    EngineSource source{CoarsePcg32{}};
    expect_fails(ClosePairs{.n = n, .t = 2, .replications = 5}, source);
  }
}

TEST(ClosePairs, IsUniform) {
  expect_uniform(ClosePairs{.n = 400, .t = 3, .m = 10, .replications = 6});
}

TEST(ClosePairs, IsUniformWhereDistancesTieAndVanish) {
  expect_uniform(ClosePairs{.n = 2000, .r = 20, .t = 2, .m = 20, .replications = 3});
}

TEST(ClosePairs, RefusesTooFewPoints) {
  EXPECT_THROW((ClosePairs{.n = 3000, .t = 2, .replications = 5}.check()), Error);
  EXPECT_THROW((ClosePairs{.n = 4000, .t = 16, .replications = 5}.check()), Error);
}

TEST(ClosePairsBitMatch, GivesTestU01sValuesOnEverySimdTarget) {
  test::for_each_simd_target([] {
    expect_as_testu01(ClosePairsBitMatch{100000, 0, 2, 4}, {0.070175}, 800000);
    expect_as_testu01(ClosePairsBitMatch{100000, 0, 4, 2}, {0.135425}, 800000);
    expect_as_testu01(ClosePairsBitMatch{1000, 3, 3}, {0.211939}, 3000);
  });
}

TEST(ClosePairsBitMatch, FailsALatticeWithoutClosePairs) {
  const auto source = open_source({"minstd"});
  expect_fails(ClosePairsBitMatch{400000, 0, 2, 4}, *source);
}

TEST(ClosePairsBitMatch, FailsPointsThatCoincide) {
  EngineSource source{CoarsePcg32{}};
  expect_fails(ClosePairsBitMatch{2000, 0, 2}, source);
}

TEST(ClosePairsBitMatch, FailsWhenStuck) {
  expect_fails_when_stuck(ClosePairsBitMatch{100000, 0, 4, 2});
}

TEST(ClosePairsBitMatch, IsUniform) { expect_uniform(ClosePairsBitMatch{1000, 0, 2, 2}); }

TEST(ClosePairsBitMatch, RefusesOneDimension) {
  EXPECT_THROW((ClosePairsBitMatch{1000, 0, 1}.check()), Error);
}

}  // namespace
}  // namespace rngscope::testu01
