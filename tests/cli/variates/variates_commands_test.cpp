#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/shell.hpp"

namespace rngscope::test {
namespace {

using ::testing::HasSubstr;

TEST(FitCommand, PassesPythonsSamplersAndFailsAWrongLaw) {
  const TempDir dir;
  dir.write("draw.py", R"(import random
random.seed(1)
print("normal,gamma,wide")
for _ in range(20000):
    print(f"{random.gauss(2, 3):.4f},{random.gammavariate(0.5, 2)},{random.randint(-2**62, 2**62)}")
)");
  ASSERT_EQ(shell("python3 draw.py > draws.csv", dir.path()).status, 0);
  const auto fit = [&](const std::string& arguments) {
    return shell("rngscope fit file:draws.csv " + arguments, dir.path());
  };
  const ShellResult normal = fit("--column normal --law normal:mu=2,sigma=3");
  EXPECT_EQ(normal.status, 0) << normal.out << normal.err;
  EXPECT_THAT(normal.out, HasSubstr("4 decimal places"));
  EXPECT_EQ(fit("--column gamma --law gamma:shape=0.5,scale=2").status, 0);
  const ShellResult wide = fit("--column wide --law uniform-int:min=-2^62,max=2^62");
  EXPECT_EQ(wide.status, 0) << wide.out << wide.err;
  EXPECT_EQ(fit("--column normal --law normal:mu=2,sigma=3.3").status, 1);
}

TEST(FitCommand, SaysWhenItCannotJudge) {
  EXPECT_EQ(shell("echo 0.5 0.25 | rngscope fit stdin.text --law uniform").status, 3);
  EXPECT_EQ(shell("echo 0.5 nan | rngscope fit stdin.text --law uniform").status, 1);
  EXPECT_EQ(shell("rngscope fit pcg32").status, 2);
  EXPECT_THAT(shell("rngscope fit pcg32 --law normal:method=sum-of-12").err,
              HasSubstr("approximate"));
}

TEST(StreamsCommand, RecordsItsPlanInTheCommandThatReproducesIt) {
  const ShellResult result = shell(
      "rngscope streams 'exec.u32:rngscope generate pcg32 --format u32 --seed {seed}' "
      "--only seed-repeatability --json -");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("--seed-bits 64"));
  EXPECT_THAT(result.out, HasSubstr("--seeds "));
}

}  // namespace
}  // namespace rngscope::test
