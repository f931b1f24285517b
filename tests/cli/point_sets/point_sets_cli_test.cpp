#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/paths.hpp"
#include "support/shell.hpp"

namespace rngscope {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

nlohmann::json json_of(const std::string& command, const std::filesystem::path& folder = ".") {
  const test::ShellResult result = test::shell(command + " --json -", folder);
  EXPECT_EQ(result.status, 0) << command << '\n' << result.err;
  return nlohmann::json::parse(result.out);
}

TEST(PointSetCommands, AnalyzeWritesTheAgreedFields) {
  const auto lattice = json_of("rngscope analyze korobov:n=101,a=12,s=2 --variation 2");
  EXPECT_NEAR(lattice["discrepancy"]["l2_star"], 0.013906313278933612, 1e-13);
  EXPECT_NEAR(lattice["discrepancy"]["star"], 393.0 / 10201, 1e-13);
  EXPECT_NEAR(lattice["koksma_hlawka"], 786.0 / 10201, 1e-13);
  EXPECT_NEAR(lattice["p_alpha"], 0.023949815869713367, 1e-13);
  EXPECT_EQ(lattice["spectral"][0]["nu2"], "89");

  const auto net =
      json_of("rngscope analyze sobol:n=1024,s=12 --coordinates 3/6/9/12 --measures t-value");
  EXPECT_EQ(net["t_value"], 4);
  EXPECT_FALSE(net.contains("discrepancy"));
}

TEST(PointSetCommands, GeneratedPointsReadBackAndShowTheirDefect) {
  const test::TempDir folder;
  const auto report = json_of(
      "rngscope generate sobol:n=256,s=3,skip=1 > skipped.txt && "
      "rngscope analyze points:skipped.txt",
      folder.path());
  EXPECT_EQ(report["t_value"], 8);
  EXPECT_EQ(report["point_set"]["defects"][0]["kind"], "first-point-dropped");
}

TEST(PointSetCommands, SearchPrintsASpecThatAnalyzeAccepts) {
  const auto found = json_of("rngscope search cbc --points 256 --dimensions 3 --weights 0.7");
  EXPECT_NEAR(found["p_alpha"], 0.0239383, 1e-7);
  EXPECT_EQ(json_of(found["command"])["p_alpha"], found["p_alpha"]);
  EXPECT_EQ(json_of("rngscope search korobov --points 144 --dimensions 2")["source"],
            "korobov:n=144,a=55,s=2");
}

TEST(PointSetCommands, HoursOfWorkAreRefused) {
  const test::ShellResult result = test::shell("rngscope analyze halton:n=2^24,s=12");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, AllOf(HasSubstr("would take about"), HasSubstr("--allow-long")));
}

}  // namespace
}  // namespace rngscope
