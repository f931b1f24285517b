#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#include "rngscope/tests_stat/runner/run_rows.hpp"
#include "rngscope/tests_stat/streaming/bit_pairs.hpp"
#include "rngscope/tests_stat/streaming/far_lags.hpp"
#include "support/simd_targets.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

using streaming::Echo;
using streaming::EchoCounts;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::uint64_t> sound_words(std::size_t count, std::uint64_t seed = 1) {
  std::vector<std::uint64_t> words(count);
  make_generator("sfc64", seed)->fill(words);
  return words;
}

Block block_from(std::span<const std::uint64_t> words, WordLayout layout,
                 std::uint64_t offset = 0) {
  return {.bytes = std::as_bytes(words), .layout = layout, .offset = offset};
}

/// Once in `rarity` words, `echo.other_bit` is a copy of the earlier bit, or of its negation.
test::ScriptedSource echoing(int bits, Echo echo, std::uint64_t rarity, bool negated = false) {
  const std::uint64_t mask = ~std::uint64_t{0} >> (64 - bits);
  return {{0, mask},
          [=, past = std::vector<std::uint64_t>(echo.lag + 1)](std::uint64_t n,
                                                               std::uint64_t random) mutable {
            std::uint64_t& word = past[n % past.size()] = random & mask;
            if (n < echo.lag || mix64(random) % rarity != 0) return word;
            const std::uint64_t old = past[(n + 1) % past.size()] ^ (negated ? mask : 0);
            if (echo.bit == Echo::kEveryBit)
              return word = (old << echo.other_bit | old >> (bits - echo.other_bit)) & mask;
            return word ^= ((old >> echo.bit ^ word >> echo.other_bit) & 1) << echo.other_bit;
          }};
}

template <class Search>
Report searched(test::ScriptedSource source, std::uint64_t bytes = 2 * kMiB) {
  return run_rows(source, {"", {always_followed(row<Search>("search", {}))}}, {.max_bytes = bytes});
}

void expect_copied_bit(const Report& report, Echo echo, const std::string& words) {
  EXPECT_THAT(test::failures_in(report), HasSubstr(words));
  ASSERT_EQ(report.structure->size(), 1U);
  EXPECT_EQ(report.structure->front().kind, StructureKind::copied_bit);
  EXPECT_THAT(report.structure->front().bits, ElementsAre(echo.bit, echo.other_bit));
  EXPECT_THAT(report.structure->front().lags, ElementsAre(echo.lag));
}

TEST(BitSpectra, AreTheValuesOfEachBitsPolynomialAtTheRoots) {
  constexpr std::size_t kPoints = 64;
  const std::vector<std::uint64_t> words = sound_words(4 * kPoints);
  test::for_each_simd_target([&] {
    for (const int half : {0, 1}) {
      const HalfSpectrum spectrum{kPoints, half};
      std::vector<SpectrumCell> cells(kPoints);
      spectrum.spread(std::as_bytes(std::span{words}), 8, 2, cells, 0);
      const std::vector<SpectrumCell> before = cells;
      spectrum.forward(cells);
      for (std::size_t point = 0; point < kPoints; ++point) {
        const std::size_t k = point / 16 + point / 4 % 4 * 4 + point % 4 * 16;
        const double angle = std::numbers::pi * (0.25 + half + 2.0 * k) / kPoints;
        const int lane = static_cast<int>(point % kCellLanes);
        std::complex<double> sum;
        for (std::size_t n = 0; n < words.size(); ++n)
          sum += std::polar(1448.0 / 8, angle * n) * (words[n] >> (32 + lane) & 1 ? 1.0 : -1.0);
        EXPECT_NEAR(cells[point].re[lane], sum.real(), 6);
        EXPECT_NEAR(cells[point].im[lane], sum.imag(), 6);
      }
      spectrum.inverse(cells);
      for (std::size_t point = 0; point < kPoints; ++point)
        EXPECT_NEAR(cells[point].re[5], before[point].re[5], 16);
    }
  });
}

TEST(BitSpectra, CrossPowerIsTheSumOfProducts) {
  for (const int width : {32, 64}) {
    const int groups = width / kCellLanes;
    std::vector<SpectrumCell> row(kCrossStretches * groups);
    std::uint64_t n = 0;
    for (SpectrumCell& cell : row) {
      for (auto* parts : {&cell.re, &cell.im})
        for (std::int16_t& part : *parts)
          part = static_cast<std::int16_t>(mix64(++n) % 8192 - 4096);
    }
    const auto at = [&](std::size_t stretch, int position) {
      const SpectrumCell& cell = row[stretch * groups + position % width / kCellLanes];
      return std::complex<double>(cell.re[position % kCellLanes], cell.im[position % kCellLanes]);
    };
    test::for_each_simd_target([&] {
      std::vector<std::int16_t> totals(static_cast<std::size_t>(width * width));
      add_cross_power(row, width, totals);
      for (int pair = 0; pair < width * width / 2; ++pair) {
        std::complex<double> sum;
        for (std::size_t stretch = 0; stretch < kCrossStretches; ++stretch)
          sum += std::conj(at(stretch, pair)) * at(stretch, pair + pair / width + 1) * 0x1p-21;
        ASSERT_NEAR(totals[2 * pair - pair % kCellLanes], sum.real(), 1);
        ASSERT_NEAR(totals[2 * pair - pair % kCellLanes + kCellLanes], sum.imag(), 1);
      }
    });
  }
}

TEST(BitSpectra, ClipAlikeOnEveryTarget) {
  std::vector<std::uint64_t> words = sound_words(4096);
  for (std::size_t n = 0; n < words.size(); ++n) words[n] = (words[n] & ~0xfffULL) | n % 96;
  std::vector<std::vector<std::int16_t>> results;
  test::for_each_simd_target([&] {
    const HalfSpectrum spectrum{1024, 0};
    std::vector<SpectrumCell> cells(1024);
    spectrum.spread(std::as_bytes(std::span{words}), 8, 0, cells, 0);
    spectrum.forward(cells);
    std::vector<std::int16_t>& totals = results.emplace_back(8 * 64 * 64);
    add_power(cells, totals);
    add_cross_power(cells, 64, totals);
    EXPECT_EQ(totals, results.front());
  });
}

TEST(EchoCounts, CountAcrossBlocksButNotAcrossGaps) {
  const std::vector<std::uint64_t> words = sound_words(24 * 1024);
  for (const WordLayout layout : {WordLayout{32, 31}, WordLayout{64, 53}}) {
    const Block all = block_from(words, layout);
    for (const Echo echo : {Echo{0, 30, 0}, Echo{7, 7, 3001}, Echo{29, 2, 64}}) {
      const auto bit = [&](std::size_t n, int place) {
        return all.word(n) >> (layout.lowest_bit() + place) & 1;
      };
      streaming::CoinFlips expected;
      for (std::size_t n = 0; n < all.words(); ++n) {
        if (n % (all.words() / 2) < (echo.lag + 63) / 64 * 64) continue;
        ++expected.flips;
        expected.heads += bit(n - echo.lag, echo.bit) == bit(n, echo.other_bit) ? 1 : 0;
      }
      test::for_each_simd_target([&] {
        EchoCounts counts{{echo}, 1, layout};
        for (std::size_t at = 0; at < words.size(); at += 2048) {
          const std::uint64_t gap = 2 * at < words.size() ? 0 : kMiB;
          counts.consume(block_from(std::span{words}.subspan(at, 2048), layout, 8 * at + gap));
        }
        EXPECT_EQ(counts.statistics().front().value, expected.z());
      });
    }
  }
}

TEST(EchoCounts, NarrowToOneEchoWithUniformPValues) {
  constexpr WordLayout kLayout{64, 64};
  for (const Echo echo : {Echo{3, 3, 1}, Echo{Echo::kEveryBit, 5, 2}}) {
    int small = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
      const auto lead = EchoCounts::screening({echo}, 0, kLayout).narrowed(0);
      lead->consume(block_from(sound_words(2048, seed), kLayout));
      small += lead->statistics().front().log_p() <= std::log(0.25) ? 1 : 0;
    }
    EXPECT_NEAR(small, 100, 30);  // 3.5 standard deviations.
  }
}

TEST(FarLags, FindsANegatedBitAtTheLongestLagIn2MiB) {
  const Echo echo{52, 52, 65536};
  expect_copied_bit(searched<streaming::FarLags>(echoing(53, echo, 16, true)), echo,
                    "bit 52 equals bit 52 at lag 65536 4");
}

TEST(FarLags, FindsAnEchoOfAllBitsThatNoneShowsAlone) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "another search takes the same paths";
  // 2^19 words: 2.8 standard deviations in each bit, and 16 in all.
  const Report report = searched<streaming::FarLags>(echoing(32, {Echo::kEveryBit, 0, 9999}, 256));
  EXPECT_THAT(test::failures_in(report),
              HasSubstr("the bits of a word equal the same bits at lag 9999 50."));
}

TEST(FarLags, ConfirmsOnFreshDataWhatItCannotJudgeAlone) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "needs 16 MiB";
  // 5.7 standard deviations in the first 2 MiB, among 2 million echoes.
  const Echo echo{8, 8, 3001};
  expect_copied_bit(searched<streaming::FarLags>(echoing(32, echo, 128), 16 * kMiB), echo,
                    "on fresh data: bit 8 equals bit 8 at lag 3001 50.");
}

TEST(BitPairs, FindsACopyInEitherDirectionAtAnyLag) {
  for (const Echo echo : {Echo{30, 0, 0}, Echo{1, 29, 256}, Echo{3, 19, 256}, Echo{19, 3, 77}}) {
    expect_copied_bit(
        searched<streaming::BitPairs>(echoing(31, echo, 32)), echo,
        "bit " + std::to_string(echo.bit) + " equals bit " + std::to_string(echo.other_bit));
    if (RNGSCOPE_SANITIZED) break;
  }
}

TEST(BitPairs, FindsARotatedWordThatNoPairShowsAlone) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "another search takes the same paths";
  const Report report = searched<streaming::BitPairs>(echoing(48, {Echo::kEveryBit, 41, 33}, 256));
  EXPECT_THAT(test::failures_in(report),
              HasSubstr("the bits of a word, rotated left by 41, equal those at lag 33 50."));
}

TEST(BitPairs, ItsLeadResumesInTheMiddleOfAScreening) {
  constexpr WordLayout kLayout{32, 32};
  const std::vector<std::uint64_t> words = sound_words(3 * kMiB / 8);
  const auto feed = [&](StreamingTest& to, std::size_t first, std::size_t last) {
    for (std::size_t at = first * kBlockBytes; at < last * kBlockBytes; at += kBlockBytes)
      to.consume(block_from(std::span{words}.subspan(at / 8, kBlockBytes / 8), kLayout, at));
  };
  streaming::BitPairs scout{{}, kLayout};
  feed(scout, 0, 8);
  const auto lead = scout.narrowed(0);
  feed(*lead, 8, 9);
  Archive saved;
  saved(*lead);
  const auto resumed = streaming::BitPairs{{}, kLayout}.narrowed(0);
  Archive{saved.bytes()}(*resumed);
  feed(*lead, 9, 12);
  feed(*resumed, 9, 12);
  EXPECT_EQ(resumed->statistics().front().detail, lead->statistics().front().detail);
  EXPECT_EQ(resumed->statistics().front().log_p(), lead->statistics().front().log_p());
}

TEST(BitPairs, DoesNotCallBiasedBitsCopies) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "another search takes the same paths";
  const Report report = searched<streaming::BitPairs>(
      {{0, 0xffffffff}, [](std::uint64_t /*n*/, std::uint64_t random) {
         return (random & 0xffffffff) | (random >> 32 & 0x0f00) | 3;
       }});
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_THAT(*report.structure, IsEmpty());
}

}  // namespace
}  // namespace rngscope
