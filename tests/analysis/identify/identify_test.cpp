#include <gmock/gmock.h>

#include <bit>

#include "rngscope/analysis/identify/arx_relation.hpp"
#include "rngscope/analysis/identify/explanations.hpp"
#include "rngscope/analysis/identify/lagged_multiplier.hpp"
#include "rngscope/analysis/identify/lattice_relation.hpp"
#include "rngscope/analysis/identify/prime_linearity.hpp"
#include "rngscope/analysis/identify/recurrence.hpp"
#include "rngscope/generators/registry.hpp"

namespace rngscope {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct Sample {
  std::vector<std::uint64_t> values;
  Range range;

  Sample(const char* spec, std::size_t count, std::uint64_t seed = 1) : values(count) {
    const auto source = make_generator(spec, seed);
    source->fill(values);
    range = source->range();
  }
  [[nodiscard]] Outputs outputs() const { return {values, range}; }
};

TEST(FindLattice, MeasuresTheModulusAndCallsOnlyCoarseOnesDefects) {
  const std::vector<std::pair<const char*, double>> cases{
      {"minstd", 31},
      {"drand48", 48},
      {"lcg:m=2^61-1,a=437799614237992725,bits=24", 61},
      {"lcg:m=2^64,a=6364136223846793005,c=1,bits=32", 64},
      {"lcg:m=2^128,a=0xdb36357734e34abb0050d0761fcdfc15,c=1,bits=32", 128}};
  for (const auto& [spec, modulus_log2] : cases) {
    const auto found = find_lattice(Sample{spec, 1024}.outputs());
    ASSERT_TRUE(found) << spec;
    EXPECT_NEAR(found->modulus_log2.value_or(0), modulus_log2, 0.1);
    EXPECT_EQ(found->defect, modulus_log2 <= 64) << spec;
  }
}

TEST(FindLattice, FindsRandusPlanesAndTheShortRelationOfSubtractWithBorrow) {
  const auto randu = find_lattice(Sample{"randu", 1024}.outputs());
  ASSERT_TRUE(randu);
  EXPECT_TRUE(randu->defect);
  // 65539^2 = 6 * 65539 - 9 modulo 2^31.
  EXPECT_THAT(randu->description, HasSubstr("(9, -6, 1)"));
  const auto swb = find_lattice(Sample{"ranlux48-base", 1024}.outputs());
  ASSERT_TRUE(swb);
  EXPECT_TRUE(swb->defect);
  EXPECT_EQ(swb->relation.size(), 13U);
}

TEST(FindLattice, SeesTheFineLatticeOfMrg32k3a) {
  const auto found = find_fine_lattice(Sample{"mrg32k3a", 1024}.outputs());
  ASSERT_TRUE(found);
  EXPECT_FALSE(found->defect);
  EXPECT_NEAR(found->modulus_log2.value_or(0), 192, 1);
}

TEST(FindLaggedRelation, NamesLagsSignsCarryAndWeylSequence) {
  const auto description = [](const Sample& sample) {
    return find_lagged_relation(sample.outputs()).value_or(Structure{}).description;
  };
  EXPECT_THAT(description({"mitchell-moore", 1000}), HasSubstr("x[n] = x[n-24] + x[n-55]."));
  Sample swb{"swb:b=2^32,r=22,k=43", 1000};
  EXPECT_THAT(description(swb), HasSubstr("x[n] = x[n-22] - x[n-43], give or take a carry"));
  for (std::size_t n = 0; n < 1000; ++n)
    swb.values[n] = (swb.values[n] + n * 362436069) & 0xffffffff;
  EXPECT_THAT(description(swb), HasSubstr("Weyl"));

  Sample far{"pcg32", kLaggedSearchOutputs};
  for (std::size_t n = 49'999; n < far.values.size(); ++n)
    far.values[n] = far.values[n - 31'337] ^ far.values[n - 49'999];
  EXPECT_THAT(description(far), HasSubstr("x[n] = x[n-31337] xor x[n-49999]"));
}

TEST(FindLaggedRelation, AllowsForAModulusJustBelowTheRange) {
  constexpr std::uint64_t kPrime = (std::uint64_t{1} << 32) - 99;
  Sample sample{"pcg32", 1000};
  std::vector<std::uint64_t>& x = sample.values;
  for (std::size_t n = 43; n < x.size(); ++n) x[n] = (x[n - 22] + 2 * kPrime - x[n - 43]) % kPrime;
  EXPECT_THAT(find_lagged_relation(sample.outputs()).value_or(Structure{}).lags,
              ElementsAre(22, 43));
}

TEST(FindArxRelation, NamesTheTermsInWordsAndInHalves) {
  Sample words{"pcg32", 4096};
  const auto x = [&](std::size_t n) { return static_cast<std::uint32_t>(words.values[n]); };
  for (std::size_t n = 5; n < words.values.size(); ++n)
    words.values[n] = (x(n - 1) + std::rotl(x(n - 2), 9)) ^ std::rotl(x(n - 5), 20);
  const Structure found = find_arx_relation(words.outputs()).value_or(Structure{});
  EXPECT_THAT(found.description, HasSubstr("of x[n-1], rotl(x[n-2], 9), rotl(x[n-5], 20)."));
  EXPECT_THAT(found.lags, ElementsAre(1, 2, 5));
  EXPECT_LT(found.log10_p, -100);

  std::vector<std::uint64_t> joined(words.values.size());
  for (std::size_t n = 2; n < joined.size(); ++n) {
    const auto half = [&](std::size_t lag, int shift) {
      return static_cast<std::uint32_t>(joined[n - lag] >> shift);
    };
    const std::uint32_t low = n < 20 ? x(n) : std::rotl(half(4, 32), 5) - half(9, 0);
    const std::uint32_t high = n < 20 ? x(n + 20) : std::rotl(half(3, 0), 5) - half(9, 32);
    joined[n] = std::uint64_t{high} << 32 | low;
  }
  EXPECT_THAT(
      find_arx_relation({joined, Range::of_bits(64)}).value_or(Structure{}).description,
      HasSubstr(
          "32-bit halves: but for carries, x[n] is the sum or XOR of rotl(x[n-7], 5), x[n-18]."));
}

TEST(FindArxRelation, TheWideSearchReachesTwoAdditionsOfFiveTerms) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "tries 300 million candidates";
  // Its power is 0.91 at this bias, so fewer than 12 of 16 has probability 0.01.
  int found = 0;
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    Sample sample{"sfc64", 4096, seed};
    std::vector<std::uint64_t>& x = sample.values;
    for (std::size_t n = 2; n < x.size(); ++n)
      x[n] =
          (x[n - 1] + std::rotl(x[n - 2], 50)) ^ (std::rotl(x[n - 1], 19) + std::rotl(x[n - 2], 7));
    const auto relation = find_wide_arx_relation(sample.outputs());
    if (!relation) continue;
    ++found;
    EXPECT_THAT(relation->description,
                HasSubstr("x[n-1], rotl(x[n-1], 19), rotl(x[n-2], 7), rotl(x[n-2], 50)."));
  }
  EXPECT_GE(found, 12);
}

TEST(FindArxRelation, TheWideSearchReachesFarBackInHalves) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "tries 60 million candidates";
  std::vector<std::uint64_t> halves = Sample{"pcg32", 8192}.values;
  for (std::size_t n = 301; n < halves.size(); ++n)
    halves[n] = (std::rotl(static_cast<std::uint32_t>(halves[n - 17]), 3) + halves[n - 301]) & ~0U;
  std::vector<std::uint64_t> joined(halves.size() / 2);
  for (std::size_t n = 0; n < joined.size(); ++n)
    joined[n] = halves[2 * n + 1] << 32 | halves[2 * n];
  const Outputs outputs{joined, Range::of_bits(64)};
  EXPECT_FALSE(find_arx_relation(outputs));
  EXPECT_THAT(find_wide_arx_relation_in_halves(outputs).value_or(Structure{}).lags,
              ElementsAre(17, 301));
}

TEST(FindLaggedMultiplier, FindsALongMultiplyWithCarry) {
  Sample sample{"pcg32", kMultiplierSearchOutputs};
  std::uint64_t carry = 0;
  for (std::size_t n = 3001; n < sample.values.size(); ++n) {
    const std::uint64_t product = 18782 * sample.values[n - 3001] + carry;
    sample.values[n] = product & 0xffffffff;
    carry = product >> 32;
  }
  const Structure found = find_lagged_multiplier(sample.outputs()).value_or(Structure{});
  EXPECT_THAT(found.lags, ElementsAre(3001));
  EXPECT_LT(found.log10_p, -30);
}

TEST(FindPrimeRecurrence, RecoversTheCoefficients) {
  const auto mrg = find_prime_recurrence(Sample{"mrg:m=2^31-1,a=5/0/7", 512}.outputs());
  ASSERT_TRUE(mrg);
  EXPECT_THAT(mrg->description, HasSubstr("prime 2147483647: x[n] = 5 x[n-1] + 7 x[n-3]."));
  EXPECT_FALSE(mrg->defect);
  EXPECT_TRUE(find_prime_recurrence(Sample{"minstd", 512}.outputs()).value().defect);
  Sample random{"sfc64", 512};
  for (std::uint64_t& value : random.values) value %= 101;
  EXPECT_FALSE(find_prime_recurrence({random.values, {0, 100}}));
}

TEST(FindCycle, GivesTailAndPeriod) {
  Sample sample{"pcg32", 2000};
  for (std::size_t n = 123 + 457; n < 2000; ++n) sample.values[n] = sample.values[n - 457];
  const Structure found = find_cycle(sample.outputs()).value_or(Structure{});
  EXPECT_EQ(found.period, 457U);
  EXPECT_EQ(found.tail, 123U);
}

TEST(FindRecurrence, FindsTheStepsThatFixLowBitsOrWholeValues) {
  const auto lcg =
      find_recurrence(Sample{"lcg:m=2^32,a=69069,c=1", 1 << 15}.outputs()).value_or(Structure{});
  EXPECT_EQ(lcg.degree, 1U);
  EXPECT_EQ(lcg.bits.size(), 14U);
  EXPECT_EQ(find_recurrence(Sample{"mrg:m=5,a=1/1,state=1/1", 600}.outputs())
                .value_or(Structure{})
                .degree,
            2U);
}

TEST(Searches, FindNothingInGoodGenerators) {
  for (std::uint64_t seed = 1; seed <= (RNGSCOPE_SANITIZED ? 1 : 4); ++seed) {
    for (const char* spec : {"pcg32", "sfc64"}) {
      const Sample sample{spec, kMultiplierSearchOutputs, seed};
      for (const auto search : {find_lagged_relation, find_lagged_multiplier, find_cycle,
                                find_recurrence, find_arx_relation}) {
        EXPECT_FALSE(search(sample.outputs())) << spec;
      }
      EXPECT_FALSE(find_lattice(Sample{spec, 1024, seed}.outputs())) << spec;
    }
  }
}

TEST(BestExplanations, KeepsCausesAndDropsTheirSymptoms) {
  using enum StructureKind;
  const auto best = best_explanations({{.kind = copied_bit},
                                       {.kind = lattice},
                                       {.kind = lagged, .lags = {24, 55}},
                                       {.kind = stuck_bit}});
  ASSERT_EQ(best.size(), 2U);
  EXPECT_EQ(best[0].kind, lagged);
  EXPECT_EQ(best[1].kind, stuck_bit);
}

TEST(BestExplanations, DropsLagsThatASmallModulusImplies) {
  using enum StructureKind;
  const auto best = best_explanations({{.kind = add_rotate_xor},
                                       {.kind = lagged, .lags = {33949, 38317}},
                                       {.kind = lattice, .modulus_log2 = 31}});
  ASSERT_EQ(best.size(), 1U);
  EXPECT_EQ(best[0].kind, lattice);
}

}  // namespace
}  // namespace rngscope
