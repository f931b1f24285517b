#include <gmock/gmock.h>

#include <set>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/tests_stat/streams/sampling.hpp"

namespace rngscope {
namespace {

TEST(NarrowSeeds, NoSetRepeatsASeedAtAnyWidth) {
  using enum seeding::SeedRule;
  const SeededSource start = [](std::uint64_t seed) { return make_generator("sfc64", seed); };
  for (int bits = 16; bits <= 64; ++bits) {
    // A run that was stopped makes its seeds and reads nothing.
    const StreamOptions options{.first_seed = 7957 + static_cast<std::uint64_t>(bits),
                                .seed_bits = bits,
                                .seeds = 4096,
                                .run = {.stop = Stop{}.after(0)}};
    seeding::Sampling sampling{start, options, Range::of_bits(64)};
    for (const auto rule : {unrelated, consecutive, small_stride, large_stride, one_bit_apart}) {
      const std::vector<std::uint64_t> seeds = sampling.seed_set(rule).seeds;
      const std::set<std::uint64_t> distinct{seeds.begin(), seeds.end()};
      ASSERT_GE(seeds.size(), 256U);
      EXPECT_EQ(distinct.size(), seeds.size()) << bits << " bits, " << sampling.title_of(rule);
      EXPECT_LE(*distinct.rbegin(), low_mask(bits));
    }
  }
}

TEST(NarrowSeeds, PassASoundGeneratorAndFailOneThatLosesABit) {
  const auto verdict = [](int bits, std::uint64_t first, std::uint64_t kept) {
    const SeededSource start = [kept](std::uint64_t seed) {
      return make_generator("chacha20", seed & kept);
    };
    const RunOptions run{.only = {"seed-outputs", "seed-aliases"}};
    return run_stream_tests(start, {.first_seed = first, .seed_bits = bits, .run = run}).verdict;
  };
  EXPECT_EQ(verdict(16, 1, low_mask(64)), Verdict::pass);
  EXPECT_EQ(verdict(16, 1, ~std::uint64_t{8}), Verdict::fail);
  if (RNGSCOPE_SANITIZED) return;
  EXPECT_EQ(verdict(24, 1, low_mask(64)), Verdict::pass);
  EXPECT_EQ(verdict(32, 7957, low_mask(64)), Verdict::pass);
}

}  // namespace
}  // namespace rngscope
