#include <gmock/gmock.h>

#include "rngscope/core/integers.hpp"
#include "rngscope/reports/json.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

Report lattice_report(const std::string& spec) {
  return test::run_only(*make_generator(spec, 1), {"lattice-relation"}, kMiB);
}

TEST(FineLattice, ShowsItsTruePValueAndPasses) {
  const Report report = lattice_report("lcg:m=2^67,a=6364136223846793005,c=1,bits=32");
  const TestResult& result = report.results.at(0);
  EXPECT_EQ(report.verdict, Verdict::pass);
  // Nearly 700 windows confirm the relation, each with a chance of 1/4.
  EXPECT_NEAR(result.log10_p, 692 * std::log10(0.25), 2);
  EXPECT_LT(result.p, 1e-300);
  EXPECT_THAT(result.detail, testing::StartsWith("not judged"));
  EXPECT_FALSE(result.place) << "calibrate would count it";
  EXPECT_NE(report_from_json(report_to_json(report), "test").results.at(0).not_judged, "");
}

TEST(FineLattice, ACoarseOneAndNoneAreJudged) {
  const Report coarse = lattice_report("lcg:m=2^64,a=6364136223846793005,c=1,bits=32");
  EXPECT_EQ(coarse.verdict, Verdict::fail);
  const Report none = lattice_report("chacha20");
  EXPECT_EQ(none.results.at(0).p, 1);
  EXPECT_THAT(report_to_json(coarse) + report_to_json(none),
              testing::Not(testing::HasSubstr("not_judged")));
}

}  // namespace
}  // namespace rngscope
