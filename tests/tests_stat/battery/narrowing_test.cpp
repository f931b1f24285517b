#include <gmock/gmock.h>

#include <cmath>

#include "rngscope/tests_stat/runner/test_row.hpp"
#include "rngscope/tests_stat/streaming/birthday_spacings.hpp"
#include "rngscope/tests_stat/streaming/bit_correlation.hpp"
#include "rngscope/tests_stat/streaming/bit_frequency.hpp"
#include "rngscope/tests_stat/streaming/bit_parities.hpp"
#include "rngscope/tests_stat/streaming/collision.hpp"
#include "rngscope/tests_stat/streaming/hamming_dependence.hpp"
#include "rngscope/tests_stat/streaming/position_frequency.hpp"
#include "rngscope/tests_stat/streaming/residues.hpp"
#include "rngscope/tests_stat/streaming/value_frequency.hpp"

namespace rngscope::streaming {
namespace {

using testing::ElementsAre;
using testing::StartsWith;
using Sample = std::vector<std::uint32_t>;

Sample sound_sample(std::uint64_t seed, std::size_t words = kBlockBytes / 4) {
  Sample sample(words);
  std::uint64_t state = mix64(seed);
  for (std::uint32_t& word : sample) word = mix64(state += kGoldenGamma) >> 32;
  return sample;
}

void feed(StreamingTest& test, const Sample& sample) {
  test.consume({std::as_bytes(std::span{sample})});
}

TEST(Candidates, NarrowToTheBestEightAndThenToOne) {
  const Candidates few = Candidates{100}.narrowed([](std::size_t i) { return i % 25; });
  std::vector<std::size_t> kept(few.size());
  for (std::size_t i = 0; i < few.size(); ++i) kept[i] = few[i];
  EXPECT_THAT(kept, ElementsAre(23, 24, 48, 49, 73, 74, 98, 99));
  const Candidates one = few.narrowed([&](std::size_t i) { return few[i] % 50; });
  ASSERT_EQ(one.size(), 1U);
  EXPECT_EQ(one[0], 49U);
}

struct NarrowedFault {
  TestRow row;
  std::size_t statistic;
  void (*spoil)(Sample& x, std::size_t n);
  const char* detail;
};

void repeat_low_bits(Sample& x, std::size_t n) {
  if (x[n] >> 30 == 0) x[n] = (x[n] & ~1U) | ((x[n - 3] ^ x[n - 7]) & 1);
}

std::vector<NarrowedFault> narrowed_faults() {
  using enum BitCorrelation::Pairing;
  const auto set_bit_9 = [](Sample& x, std::size_t n) { x[n] |= n % 16 == 5 ? 512 : 0; };
  return {
      {row<BitFrequency>("", {}), 0, set_bit_9, "bit 9 is 1"},
      {row<PositionFrequency>("", {}), 0, set_bit_9, "bit 9 of words 16 n + 5 is 1 in 100%"},
      {row<BitCorrelation>("", {}, {other_bits, {0, 1, 2}}), 0,
       [](Sample& x, std::size_t n) { x[n] = (x[n] & ~8U) | (x[n - 2] >> 17 & 8); },
       "bit 20 equals bit 3 at lag 2"},
      {row<BitParities>("", {}, {low(1)}), 0,
       [](Sample& x, std::size_t n) {
         if (n % 4 == 1) repeat_low_bits(x, n);
       },
       "bit 0 of x[n-7], bit 0 of x[n-3], bit 0 of x[n] have even parity"},
      {row<BitParities>("", {}, {low(2)}), 2, repeat_low_bits,
       "bit 0 of x[n-7], bit 0 of x[n-3], bit 0 of x[n] have even parity"},
      {on_field(low(8), row<HammingDependence>("", {}, {1, {.step = 4}})), 2,
       [](Sample& x, std::size_t n) { x[n] = n % 7 == 0 ? x[n - 5] : x[n]; },
       "the weights of 8-bit units at lags 0, 5 have even parity"},
      {row<Residues>("", {}, {3, 9}), 0,
       [](Sample& x, std::size_t n) { x[n] = n % 7 == 0 ? x[n - 4] % 3 : x[n]; },
       "1 x[n] + 2 x[n-4] modulo 3"},
      {row<ValueFrequency>("", {}), 1,
       [](Sample& x, std::size_t n) { x[n] = n % 999 == 0 ? x[n] << 16 | 0x1234 : x[n]; },
       "0x1234 occurs"},
  };
}

Sample spoilt_sample(const NarrowedFault& fault, std::uint64_t seed) {
  Sample sample = sound_sample(seed);
  for (std::size_t n = 16; n < sample.size(); ++n) fault.spoil(sample, n);
  return sample;
}

TEST(Narrowing, KeepsTheFaultThroughBothStagesAndAResume) {
  for (const NarrowedFault& fault : narrowed_faults()) {
    SCOPED_TRACE(fault.detail);
    std::unique_ptr<StreamingTest> test = fault.row.make({});
    for (std::uint64_t stage = 0; stage < 3; ++stage) {
      if (stage > 0) test = test->narrowed(fault.statistic);
      feed(*test, spoilt_sample(fault, stage));
      const Statistic seen = test->statistics().at(fault.statistic);
      EXPECT_THAT(seen.detail, StartsWith(fault.detail)) << stage;
      EXPECT_LT(seen.log_p(), -20) << stage;
    }
    Archive saved;
    test->fields(saved);
    const auto resumed = fault.row.make({})->narrowed(fault.statistic);
    Archive loading{saved.bytes()};
    resumed->fields(loading);
    for (StreamingTest* each : {test.get(), resumed.get()}) feed(*each, spoilt_sample(fault, 3));
    EXPECT_EQ(resumed->statistics().at(fault.statistic).log_p(),
              test->statistics().at(fault.statistic).log_p());
  }
}

/// The mean of n uniform values has a standard deviation of 1 / sqrt(12 n).
template <class PValue>
void expect_uniform_mean(int runs, PValue p_value) {
  double sum = 0;
  for (int run = 0; run < runs; ++run) sum += p_value(static_cast<std::uint64_t>(run));
  EXPECT_NEAR(sum / runs, 0.5, 3.5 / std::sqrt(12 * runs));
}

TEST(Narrowing, CorrectsForTheCandidatesThatAreKept) {
  for (const NarrowedFault& fault : narrowed_faults()) {
    SCOPED_TRACE(fault.detail);
    const auto scout = fault.row.make({});
    feed(*scout, sound_sample(1000));
    expect_uniform_mean(RNGSCOPE_SANITIZED ? 2 : 50, [&](std::uint64_t run) {
      const auto lead = scout->narrowed(fault.statistic);
      feed(*lead, sound_sample(run));
      // The middle of the atom, since some of these laws are coarse.
      const Tails tails = *lead->statistics().at(fault.statistic).tails;
      const double upper = std::exp(tails.log_upper);
      return tails.log_lower == 0 ? upper : (upper - std::expm1(tails.log_lower)) / 2;
    });
  }
}

TEST(Narrowing, KeepsTheRarestValue) {
  ValueFrequency scout{{}, {}};
  const auto feed_without = [](StreamingTest& test, std::uint64_t first_seed) {
    for (int i = 0; i < 16; ++i) {
      Sample sample = sound_sample(first_seed + i);
      for (std::uint32_t& word : sample)
        word ^= ((word & 0xffff) == 0xbeef ? 1 : 0) | (word >> 16 == 0xbeef ? 1 << 16 : 0);
      feed(test, sample);
    }
  };
  feed_without(scout, 0);
  const auto lead = scout.narrowed(2);
  feed_without(*lead, 100);
  const Statistic seen = lead->statistics().at(2);
  EXPECT_THAT(seen.detail, StartsWith("0xbeef occurs in 0 of 2097152"));
  EXPECT_NEAR(seen.log_p(), std::log(8) + 2097152 * std::log1p(-0x1p-16), 1e-6);
}

TEST(Narrowing, IsNullForAStatisticOfEverything) {
  EXPECT_EQ(BitFrequency({}, {}).narrowed(1), nullptr);
  EXPECT_EQ(ValueFrequency({}, {}).narrowed(0), nullptr);
  EXPECT_EQ(BitParities({low(1)}, {}).narrowed(1), nullptr);
}

TEST(Narrowing, NamesACopiedBitInTheNumberingOfTheSource) {
  const WordLayout layout{32, 24};
  const auto feed_copy = [&](StreamingTest& test, std::uint64_t seed) {
    Sample x = sound_sample(seed, 4096);
    for (std::size_t n = 2; n < x.size(); n += 3) x[n] = (x[n] & ~1024U) | (x[n - 2] & 1024);
    test.consume({std::as_bytes(std::span{x}), layout});
  };
  BitCorrelation scout{{.lags = {1, 2, 3}}, layout};
  feed_copy(scout, 1);
  const auto lead = scout.narrowed(0);
  feed_copy(*lead, 2);
  EXPECT_THAT(lead->statistics().at(0).detail, StartsWith("bit 2 equals bit 2 at lag 2 6"));
  EXPECT_THAT(lead->structures().at(0).bits, ElementsAre(2, 2));
  EXPECT_LT(lead->log_p_by_bit().at(2), -100);
}

TEST(Narrowing, LiftsTheLimitOnRounds) {
  Collision collision{{.shape = {high(10), 2}, .log2_points = 10, .max_rounds = 1}, {}};
  BirthdaySpacings<std::uint32_t> birthday{{.shape = {high(32)}, .max_rounds = 1}, {}};
  for (StreamingTest* test : std::initializer_list<StreamingTest*>{&collision, &birthday}) {
    const auto lead = test->narrowed(0);
    for (StreamingTest* each : {test, lead.get()}) feed(*each, sound_sample(1, 16384));
    EXPECT_TRUE(test->satisfied());
    EXPECT_FALSE(lead->satisfied());
  }
}

TEST(PooledParity, CountsEveryShiftAndPaysForItsLengthAndTerms) {
  Sample x = sound_sample(1);
  for (std::size_t n = 16; n < x.size(); ++n) repeat_low_bits(x, n);
  // Windows of 16 words end every 4 words, and each gives the parities that end in its last 4.
  CoinFlips even;
  for (std::size_t n = 12; n < x.size(); ++n)
    even = {even.heads + (~(x[n] ^ x[n - 3] ^ x[n - 7]) & 1), even.flips + 1};
  BitParities test{{low(1)}, {}};
  feed(test, x);
  const Statistic pooled = test.statistics().at(2);
  EXPECT_EQ(pooled.name, "worst pooled parity");
  EXPECT_DOUBLE_EQ(pooled.value, even.z());
  // One of 16 lengths; of 7 numbers of terms in 8 places; and of 6 places for the middle term.
  EXPECT_NEAR(pooled.log_p(), even.log_p() + std::log(16 * 7 * 6), 1e-9);
}

TEST(PooledParity, IsUniformAndOnlyWhereAStepHasSeveralUnits) {
  EXPECT_EQ(HammingDependence({4}, {}).statistics().size(), 2U);
  for (const int unit_bits : {1, 2, 4}) {
    expect_uniform_mean(RNGSCOPE_SANITIZED ? 4 : 300, [&](std::uint64_t run) {
      WindowParities parities{{12, 8}, unit_bits};
      const Sample sample = sound_sample(run, 4096);
      parities.add({reinterpret_cast<const std::uint8_t*>(sample.data()), 4 * sample.size()});
      return std::exp(parities.statistics([](auto) { return ""; }).at(2).log_p());
    });
  }
}

}  // namespace
}  // namespace rngscope::streaming
