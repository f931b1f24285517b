#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/shell.hpp"

namespace rngscope::test {
namespace {

TEST(AnalyzeAdvice, AFileOfPointsGetsTheCommandThatMeasuresIt) {
  const TempDir dir;
  ASSERT_EQ(
      shell("rngscope generate sobol:n=64,s=2 --format npy > 'my set.npy'", dir.path()).status, 0);
  for (const std::string spec : {"'file:my set.npy'", "'file.npy:my set.npy'", "'my set.npy'"}) {
    const std::string said = shell("rngscope analyze " + spec + " 2>&1", dir.path()).out;
    const std::size_t start = said.find("rngscope analyze 'points:");
    ASSERT_NE(start, std::string::npos) << said;
    const ShellResult followed =
        shell(said.substr(start, said.find_first_of("`\n", start) - start), dir.path());
    EXPECT_EQ(followed.status, 0) << followed.err;
    EXPECT_THAT(followed.out, ::testing::HasSubstr("n = 64, s = 2"));
  }
  EXPECT_THAT(shell("rngscope analyze sobl:n=4").err, ::testing::HasSubstr("did you mean 'sobol'"));
}

}  // namespace
}  // namespace rngscope::test
