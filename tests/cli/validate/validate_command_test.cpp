#include <gmock/gmock.h>

#include "support/shell.hpp"

namespace rngscope {
namespace {

using test::shell;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;

TEST(ValidateCommand, ShowsTheWrongAnswerBesideTheRightOne) {
  const auto result = shell("rngscope validate randu --only collisions:dimensions=3,n=2000");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, ContainsRegex("collisions +1[0-9]\\.[0-9]+ .* 8\\.[0-9]+ .* fail"));
}

TEST(ValidateCommand, GivesTheSameAnswersThroughAPipe) {
  const auto answers = [](const std::string& command) {
    return shell(command + " --only san13:n=5000 --json - | grep '\"estimate\"'").out;
  };
  const std::string direct = answers("rngscope validate mt19937");
  EXPECT_THAT(direct, HasSubstr("estimate"));
  EXPECT_EQ(
      answers("rngscope generate mt19937 --format u32 --count 1e5 | rngscope validate stdin32"),
      direct);
}

TEST(ValidateCommand, TellsBadUsageFromTooLittleData) {
  EXPECT_EQ(shell("rngscope validate mt19937 --only asian:sigma=9").status, 2);
  EXPECT_EQ(shell("rngscope validate mt19937 --max-bytes 1KiB").status, 3);
}

TEST(ValidateCommand, DrawsItsFigures) {
  const auto generator = shell("rngscope validate pcg32 --only european:n=1e5 --html -");
  EXPECT_EQ(generator.status, 0);
  EXPECT_THAT(generator.out, HasSubstr("Models against the exact answers"));
  EXPECT_THAT(generator.out, HasSubstr("against the exact law"));
  EXPECT_THAT(shell("rngscope validate sobol:n=256,s=2 --only asian:d=2 --html -").out,
              HasSubstr("Convergence"));
}

}  // namespace
}  // namespace rngscope
