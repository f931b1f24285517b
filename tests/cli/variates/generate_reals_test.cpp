#include <gmock/gmock.h>

#include <cstring>

#include "support/shell.hpp"

namespace rngscope::test {
namespace {

std::vector<double> doubles_from(const std::string& command) {
  const std::string bytes = shell(command + " --format f64").out;
  std::vector<double> values(bytes.size() / sizeof(double));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
  return values;
}

TEST(GenerateReals, AreResiduesOverTheModulusHoweverSmall) {
  using ::testing::ElementsAre;
  EXPECT_THAT(doubles_from("rngscope generate toy-lcg:state=1 --count 2"),
              ElementsAre(12.0 / 101, 43.0 / 101));
  EXPECT_THAT(doubles_from("rngscope generate lcg:m=7,a=3,state=1 --count 3"),
              ElementsAre(3.0 / 7, 2.0 / 7, 6.0 / 7));
  EXPECT_THAT(doubles_from("rngscope generate minstd:state=1 --count 1"),
              ElementsAre(48271.0 / 2147483647));
  EXPECT_THAT(doubles_from("echo 1 4 6 | rngscope generate stdin.text --range 1..6"),
              ElementsAre(0, 0.5, 5.0 / 6));
}

}  // namespace
}  // namespace rngscope::test
