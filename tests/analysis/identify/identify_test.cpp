#include <gmock/gmock.h>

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
      for (const auto search :
           {find_lagged_relation, find_lagged_multiplier, find_cycle, find_recurrence}) {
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

}  // namespace
}  // namespace rngscope
