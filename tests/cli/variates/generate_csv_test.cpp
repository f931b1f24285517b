#include <gmock/gmock.h>

#include "support/shell.hpp"

namespace rngscope::test {
namespace {

TEST(GenerateCsv, HasCommasWhereTextHasSpaces) {
  using ::testing::StartsWith;
  EXPECT_THAT(shell("rngscope generate sobol:n=4,s=2 --format csv").out,
              StartsWith("0,0\n0.5,0.5\n"));
  EXPECT_THAT(shell("rngscope generate sobol:n=4,s=2 --format text").out,
              StartsWith("0 0\n0.5 0.5\n"));
}

}  // namespace
}  // namespace rngscope::test
