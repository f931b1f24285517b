#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "rngscope/reports/json_objects.hpp"
#include "rngscope/reports/parts/part.hpp"
#include "rngscope/workflows/jobs.hpp"
#include "support/shell.hpp"

namespace rngscope::test {
namespace {

using testing::HasSubstr;

Json json_of(const std::string& arguments) {
  const ShellResult result = shell("rngscope " + arguments + " --json -");
  EXPECT_EQ(result.status, 0) << result.err;
  return Json::parse(result.out);
}

TEST(AnalyzeCommand, DescribesABadGeneratorAndStillExitsZero) {
  const ShellResult result = shell("rngscope analyze randu | tr -s ' \\n' ' '");
  EXPECT_THAT(result.out, HasSubstr("15 parallel planes"));
  EXPECT_THAT(result.out, HasSubstr("m/4"));
  const Json object = json_of("analyze randu --dimensions 3");
  EXPECT_EQ(object["spectral"].size(), 2U);
  EXPECT_EQ(object["spectral"][1]["t"], 3);
  EXPECT_EQ(object["spectral"][1]["nu2"], "118");
  EXPECT_NEAR(object["spectral"][1]["merit"].get<double>(), 0.011907284, 1e-9);
  EXPECT_EQ(object["command"], "rngscope analyze randu --dimensions 3 --seed 1");
}

TEST(AnalyzeCommand, TakesIndicesLinearGeneratorsAndPointSets) {
  EXPECT_EQ(json_of("analyze mitchell-moore --indices 0/31/55")["spectral"][0]["nu2"], "3");
  const Json linear = json_of("analyze lfsr113")["equidistribution"];
  EXPECT_EQ(linear["degree"], 113);
  EXPECT_EQ(linear["k"][1], 56);
  EXPECT_EQ(linear["total_defect"], 0);
  EXPECT_EQ(json_of("analyze korobov:n=1021,a=90,s=3")["spectral"][0]["nu2"], "1082");
  EXPECT_EQ(json_of("analyze fibonacci:m=5 --cycle-finder floyd")["period"]["walk"]["algorithm"],
            "floyd");
}

TEST(AnalyzeCommand, PointsToTestWhenThereIsNoStructure) {
  for (const std::string spec : {"chacha20", "sfc64", "stdin32"}) {
    const ShellResult result = shell("rngscope analyze " + spec);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, testing::ContainsRegex("rngscope\\s+test"));
  }
}

TEST(AnalyzeCommand, RefusesBadRequests) {
  for (const auto& [arguments, fragment] : {std::pair{"analyze minstd --dimensions 49", "48"},
                                            {"analyze lcg:m=2^100000,a=3", "2^4096"},
                                            {"analyze mrg32k3", "mrg32k3a"},
                                            {"analyze minstd --coordinates 1/2", "--indices"},
                                            {"search multiplier --modulus 2^2000", "2^1024"}}) {
    const ShellResult result = shell(std::string{"rngscope "} + arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(fragment));
  }
}

TEST(AnalyzeCommand, SaysWhichFlagsDoNotApply) {
  EXPECT_THAT(json_of("analyze randu --measures l2")["notes"].dump(),
              HasSubstr("--measures is for point sets"));
  EXPECT_THAT(json_of("analyze sobol:n=8,s=2 --span 4")["notes"].dump(),
              HasSubstr("--span is for generators"));
}

TEST(AnalyzeCommand, GivesTheSeedOfARandomisedPointSetOnly) {
  EXPECT_TRUE(json_of("analyze random-points:n=8,s=2 --seed 7").contains("seed"));
  EXPECT_FALSE(json_of("analyze sobol:n=8,s=2 --seed 7").contains("seed"));
}

TEST(SearchCommand, ListsMultipliersThatAnalyzeConfirms) {
  const Json best = json_of("search multiplier --modulus 65521 --top 1")["multipliers"][0];
  const Json analysis = json_of("analyze " + best["spec"].get<std::string>());
  EXPECT_EQ(analysis["period"]["value"], "65520");
  EXPECT_NEAR(analysis["lattice"]["min_merit"].get<double>(), best["merit"].get<double>(), 1e-12);
}

TEST(GeneratorAnalysisPart, SurvivesJsonAndGivesMerits) {
  std::vector<Merit> merits;
  for (const char* spec : {"toy-lcg", "xorshift32", "sfc64"}) {
    const Report report = jobs::analyze(spec);
    const Json object = to_json_value(report);
    EXPECT_EQ(to_json_value(report_from_json(object.dump())), object);
    kGeneratorAnalysisPart.merits(report, merits);
  }
  std::vector<std::string> lines(merits.size());
  std::ranges::transform(merits, lines.begin(),
                         [](const Merit& merit) { return merit.name + ": " + merit.text; });
  EXPECT_THAT(lines, testing::ElementsAre("period: 100", "spectral M_8: 0.45943", "period: 2^32-1",
                                          "total defect: 2", "period: at least 2^64"));
}

}  // namespace
}  // namespace rngscope::test
