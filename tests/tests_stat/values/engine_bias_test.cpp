#include "rngscope/tests_stat/fit/engine_bias.hpp"

#include <gtest/gtest.h>

#include "tests_stat/values/draws.hpp"

namespace rngscope::test {
namespace {

/// The cause that is named for remainders modulo m of an engine of so many values.
std::string cause_of(std::uint64_t engine, std::uint64_t m, std::uint64_t seed) {
  Fair fair{seed};
  EngineBias bias{m - 1};
  for (int i = 0; i < 5000; ++i) bias.add(fair(engine) % m);
  return bias.likeliest_cause({});
}

TEST(EngineBias, NamesThePlainestEngineUnlessTheDataTellThemApart) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    EXPECT_EQ(cause_of(1ULL << 32, 3'000'000'000, seed), "x mod m for x below W = 2^32");
    EXPECT_EQ(cause_of(3'000'000'000, 3'000'000'000, seed), "");
  }
  // 32767 mod 16384 is 16383, which leaves the last value at half its share; 2^15 is even.
  EngineBias bias{16383};
  for (std::uint64_t x = 0; x < 32767; ++x) bias.add(x % 16384, 1000);
  EXPECT_EQ(bias.likeliest_cause({}), "x mod m for x below W = 32767");
}

TEST(EngineBias, NamesNoEngineThatTheDataRefute) { EXPECT_EQ(cause_of(5, 6, 1), ""); }

}  // namespace
}  // namespace rngscope::test
