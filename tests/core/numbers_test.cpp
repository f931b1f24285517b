#include "rngscope/core/numbers.hpp"

#include <random>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/text.hpp"
#include "support/refusal.hpp"
#include "support/shell.hpp"

namespace rngscope {
namespace {

TEST(Numbers, ReadsIntegersAsPeopleWriteThem) {
  EXPECT_EQ(parse_unsigned("2^31-1", "m"), 2147483647U);
  EXPECT_EQ(parse_unsigned("0x1e-2^3+1e3", "m"), 1022U);
  EXPECT_EQ(parse_unsigned("1e+06+1", "m"), 1000001U);
  EXPECT_EQ(parse_unsigned("0x1e+2", "m"), 32U);
  EXPECT_EQ(parse_unsigned("010", "m"), 10U);
  EXPECT_EQ(parse_big_integer("2^128", "m").get_str(), "340282366920938463463374607431768211456");
  for (const char* bad : {"", "-", "2^", "0x", "1.5", "2^^3", "12a", "1e+", "1e-3"})
    EXPECT_REFUSED(parse_unsigned(bad, "m"), "not an integer");
  EXPECT_REFUSED(parse_unsigned("2^64", "m"), "out of range");
  EXPECT_REFUSED(parse_unsigned("-1", "m"), "out of range");
  EXPECT_REFUSED(parse_big_integer("9^999999999999", "m"), "too large");
}

TEST(Numbers, RealsMayHaveEitherSign) {
  EXPECT_EQ(parse_real("+0.5", "mu"), 0.5);
  EXPECT_EQ(parse_real("-2.5e-1", "mu"), -0.25);
  EXPECT_REFUSED(parse_real("+-0.5", "mu"), "not a number");
}

TEST(Numbers, WideIntegersSurviveARoundTrip) {
  std::mt19937_64 engine{1};
  for (int i = 0; i < 1000; ++i) {
    const UInt128 high = engine();
    const UInt128 value = (high << 64 | engine()) >> (i % 128);
    EXPECT_TRUE(to_uint128(parse_big_integer(to_big(value).get_str(), "x")) == value);
    EXPECT_TRUE(to_uint128(parse_big_integer("0x" + to_big(value).get_str(16), "x")) == value);
  }
}

TEST(Numbers, ReadsSizesAndDurations) {
  EXPECT_EQ(parse_bytes("4GiB", "size"), 4294967296U);
  EXPECT_EQ(parse_bytes("1.5 MB", "size"), 1500000U);
  EXPECT_EQ(parse_bytes("2^20", "size"), 1048576U);
  EXPECT_EQ(parse_bytes("0x1b", "size"), 27U);
  EXPECT_EQ(parse_seconds("500ms", "time"), 0.5);
  EXPECT_EQ(parse_seconds("2h", "time"), 7200);
  for (const char* bad : {"0", "-1k", "nan", "inf", "4 parsecs"}) {
    EXPECT_REFUSED(parse_bytes(bad, "size"), "write it like");
    EXPECT_REFUSED(parse_seconds(bad, "time"), "write it like");
  }
}

TEST(Numbers, WritesSizesAndTinyProbabilities) {
  EXPECT_EQ(format_bytes(10), "10 bytes");
  EXPECT_EQ(format_bytes(1536 * kMiB), "1.5 GiB");
  EXPECT_EQ(format_bytes(1023 * kKiB), "1023 KiB");
  EXPECT_EQ(format_probability(-0.30103), "0.5");
  EXPECT_EQ(format_probability(-4999.49485), "3.2e-5000");
  EXPECT_EQ(format_probability(-7.0001), "1e-7");
  EXPECT_EQ(format_probability(-5e9), "1e-5000000000");
  EXPECT_EQ(format_probability(-4.34e14), "0");
}

TEST(Text, QuotedWordsReachTheShellUnchanged) {
  for (const std::string word :
       {"", "plain", "two words", "it's", "$(echo no)`echo no`\\", "<script>&\"|*\n"}) {
    EXPECT_EQ(test::shell("printf %s " + shell_quote(word)).out, word);
  }
}

}  // namespace
}  // namespace rngscope
