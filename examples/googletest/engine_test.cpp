#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <rngscope/rngscope.hpp>

namespace {

/// Your own engine: any UniformRandomBitGenerator.
struct MyEngine {
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }

  result_type operator()() {
    std::uint64_t z = state += 0x9e3779b97f4a7c15;
    for (int round = 0; round < 3; ++round) z = (z ^ z >> 32) * 0xd6e8feb86659fd93;
    return z ^ z >> 32;
  }

  std::uint64_t state;
};

TEST(MyEngine, LooksRandom) {
  const rngscope::Report report =
      rngscope::test_engine(MyEngine{42}, {.run = {.max_bytes = 4 << 20}});
  EXPECT_EQ(report.verdict, rngscope::Verdict::pass) << rngscope::render(report);
}

TEST(Minstd, IsCaught) {
  EXPECT_EQ(rngscope::test_engine(std::minstd_rand{42}).verdict, rngscope::Verdict::fail);
}

}  // namespace
