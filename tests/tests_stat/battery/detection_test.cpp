#include <gmock/gmock.h>

#include <bit>

#include "rngscope/core/integers.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

using test::ScriptedSource;
using U64 = std::uint64_t;

constexpr Range kWords = Range::of_bits(32);

/// A sound generator with one fault of the kind that a test is there to find.
struct Fault {
  const char* test;
  ScriptedSource::Script script;
};

/// `rule(past, random)` gives the next word; past(k) is the word k places back. The first
/// `words` are sound.
template <class Rule>
ScriptedSource::Script with_memory(Rule rule, std::size_t words = 16384) {
  return [rule, ring = std::vector<std::uint32_t>(words)](U64 n, U64 random) mutable {
    const auto past = [&](U64 lag) { return ring[(n - lag) % ring.size()]; };
    return ring[n % ring.size()] =
               static_cast<std::uint32_t>(n < ring.size() ? random : rule(past, random));
  };
}

bool one_in(U64 random, int log2) { return random >> (64 - log2) == 0; }

/// Now and then, bits `mask` are copied from an earlier word.
ScriptedSource::Script echo(U64 lag, U64 mask, int rarity_log2) {
  return with_memory([=](auto past, U64 r) {
    return one_in(r, rarity_log2) ? (r & ~mask) | (past(lag) & mask) : r;
  });
}

/// Now and then, the highest piece of a word has the residue modulo 3 of its lowest.
ScriptedSource::Script same_residue(int piece_bits, int rarity_log2) {
  return [=](U64, U64 r) {
    if (!one_in(r, rarity_log2)) return r & kWords.max;
    const U64 highest = (r >> 32 & low_mask(piece_bits - 2)) * 3 + (r & low_mask(piece_bits)) % 3;
    return highest << (32 - piece_bits) | (r & low_mask(32 - piece_bits));
  };
}

std::vector<Fault> faults() {
  const auto lean = [](U64, U64 r) {
    return (one_in(r, 5) ? r >> 1 & 0x7fffffff : r) & kWords.max;
  };
  const auto lcg = with_memory([](auto past, U64) { return 69069 * past(1) + 1; });
  return {
      {"bit-frequency",
       [](U64, U64 r) { return (r | (one_in(r, 6) ? 1U << 13 : 0)) & kWords.max; }},
      {"value-frequency", [](U64 n, U64) { return (n * 40503 & 0xffff) * 0x10001; }},
      {"position-frequency",
       [](U64 n, U64 r) { return (n % 4096 == 77 ? r & ~32U : r) & kWords.max; }},
      {"uniformity", lean},
      {"serial-2d-high", echo(1, 0xfc000000, 7)},
      {"serial-4d-low", echo(3, 7, 4)},
      {"autocorrelation-short", echo(7, 1 << 9, 6)},
      {"autocorrelation-medium", echo(100, 1 << 20, 6)},
      {"autocorrelation-long", echo(777, 1, 5)},
      {"autocorrelation-powers", echo(4096, 1 << 30, 6)},
      {"cross-correlation",
       with_memory([](auto past, U64 r) { return one_in(r, 6) ? (r & ~1U) | past(2) >> 31 : r; })},
      {"avalanche", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? (r & ~1U) | ((r >> 9 ^ past(4) ^ past(4) >> 9) & 1) : r;
       })},
      {"gap-high", echo(3, 0xf8000000, 4)},
      {"equal-value-gap", echo(50, 0xffff, 13)},
      {"runs", with_memory([](auto past, U64 r) { return one_in(r, 4) ? past(1) + 1 : r; })},
      {"permutation", with_memory([](auto past, U64 r) { return one_in(r, 4) ? past(3) + 1 : r; })},
      {"maximum-of-8", lean},
      {"poker-low", echo(5, 15, 5)},
      {"coupon-collector-high", echo(5, 0xf0000000, 4)},
      {"adjacent-repeats", echo(1, kWords.max, 17)},
      {"recent-repeats", echo(1000, kWords.max, 15)},
      {"repeated-values-64", [](U64 n, U64 r) { return n % 50'000 < 2 ? 12345 : r & kWords.max; }},
      {"repeated-values-32-high", lcg},
      {"collision-2d-high",
       [](U64 n, U64 r) { return n % 2 == 0 ? r & 0xffefffff : r & kWords.max; }},
      {"birthday-spacings-2d-high", lcg},
      {"birthday-spacings-16d-low", lcg},
      {"birthday-spacings-decimated-64", lcg},
      {"differences-stride-64", lcg},
      {"matrix-rank-64",
       [](U64, U64 r) { return (r & 0xfffffffe) | ((r >> 5 ^ r >> 17 ^ r >> 30) & 1); }},
      {"hamming-weights",
       [](U64, U64 r) { return one_in(r, 4) ? (r & 0xffff) * 0x10001 : r & kWords.max; }},
      {"block-frequency", echo(64, kWords.max, 1)},
      {"hamming-distance-1", echo(1, 0xffff, 8)},
      {"hamming-dependence-32", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? std::rotl(past(9), static_cast<int>(r & 31)) : r;
       })},
      {"hamming-dependence-8", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? (r & ~255U) | std::rotl(std::uint8_t(past(2) >> 8), r >> 32 & 7) : r;
       })},
      {"hamming-changes-32", with_memory([](auto past, U64 r) {
         return std::rotl(past(3) + past(7), static_cast<int>(r & 31)) ^ (r >> 32 & r >> 8 & 1);
       })},
      {"parities-low1", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? (r & ~1U) | ((past(2) ^ past(5) ^ past(11)) & 1) : r;
       })},
      {"parities-halves-high4", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? (r & 0x7fffffff) | ((r << 17 ^ past(1) << 2) & 0x80000000) : r;
       })},
      {"matrix-rank-4096", with_memory(
                               [](auto past, U64 r) {
                                 return (r & ~1U) |
                                        ((past(3) >> 7 ^ past(60) >> 20 ^ past(100) >> 3) & 1);
                               },
                               128)},
      {"arx-relation",
       with_memory([](auto past, U64) { return std::rotl(past(5), 7) + past(17); }, 128)},
      {"random-walk", echo(1, kWords.max, 3)},
      {"residues-3", with_memory([](auto past, U64 r) {
         return one_in(r, 6) ? (r & 0xfffffff) * 3 + (past(1) % 3 + past(5) % 3) % 3 : r;
       })},
      {"residues-3-halves", same_residue(16, 5)},
      {"residues-3-bytes", same_residue(8, 4)},
      {"cycle", [](U64 n, U64) { return mix64(n % 300'007) >> 32; }},
  };
}

TEST(Detection, EachTestFindsItsOwnKindOfFault) {
  for (Fault& fault : faults()) {
    ScriptedSource source{kWords, std::move(fault.script)};
    EXPECT_EQ(test::run_only(source, {fault.test}, 8 * kMiB).verdict, Verdict::fail) << fault.test;
  }
}

TEST(Detection, NamesTheBitsOfAnUnevenParity) {
  ScriptedSource source{kWords, with_memory([](auto past, U64 r) {
                          return one_in(r, 4) ? (r & ~2U) | ((past(1) << 1 ^ past(3)) & 2) : r;
                        })};
  const Report report = test::run_only(source, {"parities-low2"}, kMiB * 2);
  // The parity is even whenever the fault strikes, and half of the other 15 times in 16.
  EXPECT_THAT(report.results.at(0).detail,
              ::testing::StartsWith(
                  "bit 1 of x[n-3], bit 0 of x[n-1], bit 1 of x[n] have even parity 53."));
}

TEST(Detection, NamesTheBitAndPlaceOfAPeriodicFault) {
  ScriptedSource source{Range::of_bits(40),
                        [](U64 n, U64 r) { return (n % 128 == 77 ? r | 32 : r) & low_mask(40); }};
  EXPECT_EQ(test::run_only(source, {"position-frequency"}, kMiB).results.at(1).detail,
            "bit 5 of words 128 n + 77 is 1 in 100% of them");
}

TEST(Detection, NamesAValueThatIsTooRareOrTooCommon) {
  ScriptedSource source{kWords, [](U64, U64 r) {
                          if (one_in(r, 14)) return U64{0x1234'0000} | (r & 0xffff);
                          return (r % 0xffff) << 16 | (r >> 20) % 0xffff;
                        }};
  const Report report = run_battery(
      source, {.run = {.max_bytes = 8 * kMiB, .keep_going = true, .only = {"value-frequency"}}});
  EXPECT_EQ(report.results.at(1).verdict, Status::fail);
  EXPECT_THAT(report.results.at(1).detail, ::testing::StartsWith("0x1234 occurs"));
  EXPECT_EQ(report.results.at(2).verdict, Status::fail);
  EXPECT_THAT(report.results.at(2).detail, ::testing::StartsWith("0xffff occurs in 0 of "));
}

// Only every other word then has a linear bit, and its relation spans 8192 bits of the stream.
TEST(Detection, FindsALinearLowBitOfWideWordsThatAreReadAsNarrowOnes) {
  ScriptedSource source{kWords, [wide = std::shared_ptr{make_generator("xorshift128+", 1)},
                                 word = std::array<U64, 1>{}](U64 n, U64) mutable {
                          if (n % 2 == 0) wide->fill(word);
                          return word[0] >> (n % 2 * 32) & kWords.max;
                        }};
  EXPECT_EQ(test::run_only(source, {"matrix-rank-2048-low1"}, 16 * kMiB).verdict, Verdict::fail);
}

TEST(Detection, LinearComplexityReachesDegree44497) {
  ScriptedSource source{kWords, [bits = std::vector<U64>{}](U64 n, U64 r) mutable {
                          bits.push_back(n < 44497 ? r & 1 : bits[n - 21034] ^ bits[n - 44497]);
                          return (r & 0xfffffffe) | bits.back();
                        }};
  const Report report = test::run_only(source, {"linear-complexity"}, kMiB);
  EXPECT_EQ(report.verdict, Verdict::fail);
  ASSERT_EQ(report.structure->size(), 1U);
  EXPECT_EQ(report.structure->front().degree, 44497U);
  EXPECT_EQ(report.structure->front().bits, std::vector{0});
}

TEST(Detection, EveryStatisticOfEveryRowCanFail) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "reads 513 MiB";
  // The one row that passes a constant has its case among the identification tests.
  ScriptedSource zeros{kWords, [](U64, U64) { return 0; }};
  const Report report =
      run_battery(zeros, {Battery::deep, {.max_bytes = 513 * kMiB, .keep_going = true}});
  for (const TestResult& result : report.results) {
    EXPECT_EQ(result.verdict, result.test == "prime-recurrence" ? Status::pass : Status::fail)
        << result.test << ", " << result.statistic << ": " << result.detail;
  }
}

}  // namespace
}  // namespace rngscope
