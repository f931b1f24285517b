// Crush and BigCrush as the user sees them, on single tests that take little time.
#include <nlohmann/json.hpp>

#include "workspace.hpp"

namespace rngscope {
namespace {

class CrushCommand : public test::Workspace {
 protected:
  /// What the command prints, with each run of white space as one space.
  std::string words_of(int status, const std::string& command) const {
    std::string text = expect(status, command);
    std::ranges::replace(text, '\n', ' ');
    const auto spare = std::ranges::unique(text, [](char a, char b) { return a == ' ' && b == a; });
    text.erase(spare.begin(), spare.end());
    return text;
  }
  nlohmann::json results_in(const std::string& file) const {
    return nlohmann::json::parse(read(file))["results"];
  }
};

TEST_F(CrushCommand, ShowsTestU01sSummaryAndBothPValues) {
  EXPECT_THAT(words_of(1, "rngscope test mt19937 --battery crush --only 71 --json r.json"),
              testing::HasSubstr("71 LinearComp number of jumps, r = 0 1 - eps1 * fail"));
  expect_valid_json("r.json");
  const nlohmann::json jumps = results_in("r.json")[0];
  EXPECT_EQ(jumps["test"], "LinearComp-71");
  EXPECT_EQ(jumps["test_number"], 71);
  EXPECT_EQ(jumps["p"], 1);
  EXPECT_LT(jumps["judged_p"], 1e-100);
  EXPECT_THAT(words_of(0, "rngscope render r.json"), testing::HasSubstr("71 LinearComp"));
}

TEST_F(CrushCommand, APipeGivesTheNumbersOfTheGenerator) {
  const std::string flags = " --battery crush --only 72 --half low --reverse-bits --json ";
  expect(0, "rngscope test sfc64 --threads 1" + flags + "built-in.json");
  expect(0,
         "rngscope test stdin64" + flags + "pipe.json < <(rngscope generate sfc64 --format u64)");
  EXPECT_EQ(results_in("pipe.json"), results_in("built-in.json"));
  expect(0, "rngscope test sfc64 --battery crush --only 72 --json high.json");
  EXPECT_NE(results_in("high.json"), results_in("built-in.json"));
}

TEST_F(CrushCommand, AShortFileIsRefusedWithTheSizeThatWillDo) {
  for (const char* format : {"u32", "f64", "text"}) {
    expect(0, fmt::format("rngscope generate pcg32 --count 100000 --format {} > short", format));
    EXPECT_THAT(words_of(2, fmt::format("rngscope test file.{}:short --battery crush", format)),
                testing::HasSubstr("too short for crush: it has 100000 values, and 339"));
  }
  EXPECT_THAT(words_of(2, "rngscope test file.text:short --battery crush --only 71"),
              testing::HasSubstr("120240 are needed"));
  expect(0, "rngscope generate pcg32 --count 120240 --format u32 > enough");
  expect(0, "rngscope test file.u32:enough --battery crush --only 71");
  EXPECT_THAT(words_of(3, "cat enough | rngscope test stdin32 --battery bigcrush"),
              testing::HasSubstr("160 of its 160 statistics were not judged"));
}

TEST_F(CrushCommand, ExplainsAPassThatTestU01WouldNotGive) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "the test takes 200 million words";
  const std::string command =
      "rngscope test stdin32 --battery crush --only 11 --take-bits 0..29 < <(rngscope generate "
      "pcg32 --format u32)";
  EXPECT_THAT(words_of(0, command),
              testing::AllOf(testing::HasSubstr("eps * pass"), testing::HasSubstr("no evidence"),
                             testing::Not(testing::HasSubstr("To settle"))));
}

TEST_F(CrushCommand, RunsInComparisonsGatesAndCampaigns) {
  if (RNGSCOPE_SANITIZED) GTEST_SKIP() << "finds eight long linear recurrences";
  EXPECT_THAT(words_of(0, "rngscope compare mt19937 pcg32 --battery crush --only 71"),
              testing::HasSubstr("linearity"));
  write("rngscope.toml",
        "baseline = false\n[[source]]\nspec = 'mt19937'\nbattery = 'crush'\nonly = [71, 72]\n"
        "accept = ['LinearComp-71']\n");
  const std::string gate = words_of(1, "rngscope check");
  EXPECT_THAT(gate, testing::HasSubstr("LinearComp-72"));
  write("rngscope.toml",
        "baseline = false\n[[campaign]]\nspec = '{g}'\nsweep.g = ['mt19937', 'pcg32']\nseeds = [1, "
        "2]\n"
        "battery = 'crush'\nonly = [71]\n");
  EXPECT_THAT(words_of(1, "rngscope check"), testing::HasSubstr("2 of 4 jobs failed"));
}

}  // namespace
}  // namespace rngscope
