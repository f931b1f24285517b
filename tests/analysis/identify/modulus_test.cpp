#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "rngscope/analysis/identify/lattice_relation.hpp"

namespace rngscope {
namespace {

template <class Next>
std::optional<Structure> lattice_in_words(Next next) {
  std::vector<std::uint64_t> words(1024);
  std::ranges::generate(words, next);
  return find_lattice({words, Range::of_bits(32)});
}

TEST(Modulus, OfTwoJoinedGeneratorsIsThatOfTheHighHalf) {
  for (unsigned seed = 1; seed <= (RNGSCOPE_SANITIZED ? 4 : 40); ++seed) {
    std::mt19937 start{seed};
    const auto found = lattice_in_words([a = start(), b = start()]() mutable {
      a = 18030 * (a & 65535) + (a >> 16);
      b = 30903 * (b & 65535) + (b >> 16);
      return (a & 65535) << 16 | (b & 65535);
    });
    ASSERT_TRUE(found) << seed;
    EXPECT_TRUE(found->defect) << seed;
    EXPECT_NEAR(found->modulus_log2.value_or(0), std::log2(18030.0 * 65536 - 1), 0.01) << seed;
  }
}

TEST(Modulus, IsMeasuredInTheBitsThatAreUsed) {
  EXPECT_NEAR(lattice_in_words(std::minstd_rand{1}).value().modulus_log2.value_or(0), 31, 0.01);
}

TEST(Modulus, IsNotStatedWrongIfTheValuesFillPartOfTheRange) {
  using Decimal = std::linear_congruential_engine<std::uint64_t, 314'159'221, 1, 3'000'000'000>;
  const Structure found = lattice_in_words(Decimal{1}).value_or(Structure{});
  EXPECT_NEAR(found.modulus_log2.value_or(31.5), 31.5, 0.1);
}

TEST(Modulus, NoLatticeFollowsFromTheLawOfOneValueOrFromRepeats) {
  std::mt19937 random{1};
  EXPECT_FALSE(lattice_in_words([&] { return random() >> 17; }));
  EXPECT_FALSE(lattice_in_words([&] { return random() & 0x01010101; }));
  EXPECT_FALSE(lattice_in_words([&] { return random() & 0x81818181; }));
  EXPECT_FALSE(lattice_in_words([&] { return random() % 1000 * 4'294'967; }));
  EXPECT_FALSE(lattice_in_words(
      [&, last = 0UL]() mutable { return last = random() % 4 == 0 ? random() : last; }));
}

}  // namespace
}  // namespace rngscope
