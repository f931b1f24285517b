#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <set>

#include "rngscope/tests_stat/kernels/slices.hpp"
#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/streaming/far_strides.hpp"
#include "rngscope/tests_stat/streaming/sliced_points.hpp"
#include "sources.hpp"
#include "support/simd_targets.hpp"

namespace rngscope::test {
namespace {

using streaming::FarStrides;
using streaming::SlicedPoints;
using testing::HasSubstr;

constexpr SlicedPoints::Options kOneSmallSlice{
    .field = high(64), .tuple_bits = 38, .log2_points = 12, .log2_bytes = 18};

template <class Word>
std::vector<Word> seeded_words(std::size_t bytes, std::uint64_t seed) {
  std::vector<Word> words(bytes / sizeof(Word));
  std::ranges::generate(words, [&seed] { return static_cast<Word>(mix64(mix64(++seed))); });
  return words;
}

template <class Word>
void give_in_blocks(StreamingTest& test, const std::vector<Word>& words, WordLayout layout,
                    std::size_t from = 0) {
  const auto bytes = std::as_bytes(std::span{words});
  for (std::size_t at = from; at < bytes.size(); at += kBlockBytes)
    test.consume({.bytes = bytes.subspan(at, std::min(kBlockBytes, bytes.size() - at)),
                  .layout = layout,
                  .offset = at});
}

std::string failures_of_row(TestRow only, Range range, ScriptedSource::Script script,
                            std::uint64_t bytes) {
  ScriptedSource source{range, std::move(script)};
  return failures_in(run_rows(source, {.rows = {std::move(only)}, .bytes = bytes}, {}));
}

template <class Word>
void expect_clear_words_listed(Word mask) {
  const std::vector words = seeded_words<Word>(1003 * sizeof(Word), 1);
  std::vector<std::uint32_t> expected;
  for (std::uint32_t i = 0; i < words.size(); ++i) {
    if ((words[i] & mask) == 0) expected.push_back(i);
  }
  const Block block{.bytes = std::as_bytes(std::span{words}),
                    .layout = {8 * sizeof(Word), 8 * sizeof(Word)}};
  std::vector<std::uint32_t> places(words.size() + 1);
  places.resize(list_clear_words(block, mask, places));
  EXPECT_EQ(places, expected);
}

TEST(Slices, ListsTheClearWordsOnEveryTarget) {
  for_each_simd_target([] {
    for (const std::uint32_t mask : {0U, 1U, 0xfc000000U}) {
      expect_clear_words_listed<std::uint32_t>(mask);
      expect_clear_words_listed<std::uint64_t>(std::uint64_t{mask} << 32);
    }
  });
}

TEST(SlicedPoints, CountsAsBruteForceDoes) {
  std::vector words = seeded_words<std::uint32_t>(kBlockBytes, 2);
  for (std::uint32_t& word : words) word &= 0xf0ff0fff;
  // 2^12 points in 2^16 words: a slice of 4 bits, then 28 bits and 6 of the next word.
  std::vector<std::uint64_t> points;
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] >> 28 != 0) continue;
    points.push_back(std::uint64_t{words[i]} << 6 | words[i + 1] >> 26);
    ++i;
  }
  std::ranges::sort(points);
  std::set<std::uint64_t> spacings{points.front() + (std::uint64_t{1} << 34) - points.back()};
  for (std::size_t i = 1; i < points.size(); ++i) spacings.insert(points[i] - points[i - 1]);
  std::set<std::uint64_t> coarse;
  std::set<std::uint64_t> fine;
  for (const std::uint64_t point : points) {
    coarse.insert(point >> 14);
    fine.insert(point >> 6);
  }

  SlicedPoints test{kOneSmallSlice, {}};
  give_in_blocks(test, words, {});
  const std::vector seen = test.statistics();
  EXPECT_EQ(seen[0].value, points.size() - spacings.size());
  EXPECT_EQ(seen[1].value, points.size() - coarse.size());
  EXPECT_EQ(seen[2].value, points.size() - fine.size());
  EXPECT_TRUE(test.satisfied());
}

TEST(SlicedPoints, SoundWordsGiveTheExpectedCounts) {
  SlicedPoints::Options options = kOneSmallSlice;
  options.most_rounds = 64;
  const std::vector words = seeded_words<std::uint64_t>(16 * kMiB, 3);
  for (const WordLayout layout : {WordLayout{32, 32}, {32, 24}, {64, 64}, {64, 33}}) {
    SlicedPoints test{options, layout};
    give_in_blocks(test, words, layout);
    for (const Statistic& seen : test.statistics())
      EXPECT_GT(seen.log_p(), std::log(1e-3)) << seen.detail;
  }
}

TEST(SlicedPoints, FindsASmallChaoticGeneratorPackedEndToEnd) {
  const auto four_steps = [a = std::uint8_t{1}, b = std::uint8_t{2}, c = std::uint8_t{3},
                           n = std::uint8_t{0}](std::uint64_t, std::uint64_t) mutable {
    std::uint64_t word = 0;
    for (int i = 0; i < 4; ++i) {
      const auto sum = static_cast<std::uint8_t>(a + b + n++);
      a = b ^ b >> 2;
      b = static_cast<std::uint8_t>(3 * c);
      c = static_cast<std::uint8_t>(std::rotl(c, 3) + sum);
      word |= std::uint64_t{sum} << 8 * i;
    }
    return word;
  };
  EXPECT_THAT(
      failures_of_row(
          row<SlicedPoints>("s", {}, {.field = high(64), .log2_points = 20, .log2_bytes = 24}),
          {0, 0xffffffff}, four_steps, 16 * kMiB),
      HasSubstr("repeated spacings among the tuples of words that start near 0"));
}

TEST(SlicedPoints, RefusesASliceThatItsLawDoesNotCover) {
  EXPECT_THROW((SlicedPoints{{.field = low(4)}, {}}), std::logic_error);
  EXPECT_THROW((SlicedPoints{{.field = low(16), .tuple_bits = 48}, {}}), std::logic_error);
}

TEST(FarStrides, NamesTheBitThePlaceAndTheStride) {
  // Bit 5 of a 31-bit source flips every 2^17 words, at one place in 4096.
  const auto echo = [bit = std::map<std::uint64_t, std::uint64_t>{}](std::uint64_t n,
                                                                     std::uint64_t random) mutable {
    random >>= 33;
    if (n % 4096 != 3) return random;
    const std::uint64_t first = bit.try_emplace(n % (1 << 17), random & 32).first->second;
    return (random & ~std::uint64_t{32}) | (first ^ (n >> 17 & 1) << 5);
  };
  EXPECT_THAT(
      failures_of_row(row<FarStrides>("f", {}), {0, 0x7fffffff}, echo, 2 * kMiB),
      HasSubstr("in words 4096 n + 3, bit 5 equals itself 2^17 words later 0% of the time"));
}

TEST(FarStrides, SeesACongruentialStateThroughARotation) {
  const auto rotated = [state = std::uint64_t{1}](std::uint64_t, std::uint64_t) mutable {
    state = state * 6364136223846793005 + 1;
    return std::uint64_t{
        std::rotr(static_cast<std::uint32_t>(state), static_cast<int>(state >> 59))};
  };
  EXPECT_THAT(failures_of_row(row<FarStrides>("f", {}), {0, 0xffffffff}, rotated, 16 * kMiB),
              HasSubstr("the majority of the bits equals itself"));
}

TEST(FarStrides, LooksAndResumesChangeNothing) {
  const WordLayout layout{64, 53};
  const std::vector words = seeded_words<std::uint64_t>(9 * kMiB + 40, 4);
  FarStrides whole{{}, layout};
  give_in_blocks(whole, words, layout);

  FarStrides first{{}, layout};
  give_in_blocks(first, std::vector(words.begin(), words.begin() + 3 * kMiB / 8), layout);
  Archive saved;
  first.fields(saved);
  Archive loading{saved.bytes()};
  FarStrides resumed{{}, layout};
  resumed.fields(loading);
  give_in_blocks(resumed, words, layout, 3 * kMiB);
  for (std::size_t i = 0; i < 2; ++i) {
    EXPECT_EQ(resumed.statistics()[i].detail, whole.statistics()[i].detail);
    EXPECT_GT(whole.statistics()[i].log_p(), std::log(1e-3));
  }
}

}  // namespace
}  // namespace rngscope::test
