#include "rngscope/core/near_names.hpp"

#include "rngscope/core/text.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

TEST(NearNames, SlipsAndAbbreviationsGetASuggestion) {
  const std::vector<std::string> known{"--range", "--state", "--max-bytes", "geometric", "runs"};
  for (const auto& [typed, meant] : {std::pair{"--rnage", "--range"},
                                     {"-state", "--state"},
                                     {"--max_byte", "--max-bytes"},
                                     {"Goemetrik", "geometric"},
                                     {"geom", "geometric"},
                                     {"run", "runs"},
                                     {"--resume", "--state"}}) {
    EXPECT_EQ(name_meant(typed, known), meant);
  }
  for (const char* far : {"", "-", "r", "rank", "--rate-limit", "hypergeometric", "--stop"})
    EXPECT_EQ(name_meant(far, known), std::nullopt) << far;
}

TEST(NearNames, AWordWithAMeaningOfItsOwnIsNoSlip) {
  EXPECT_EQ(name_meant("rand", std::vector<std::string>{"randu"}), std::nullopt);
  EXPECT_EQ(name_meant("--resume", std::vector<std::string>{"--range"}), std::nullopt);
  EXPECT_REFUSED(make_generator("rnadu", 1), "did you mean 'randu'?");
  EXPECT_REFUSED(make_law("chi-sqaure:df=3"), "did you mean 'chi-square'?");
}

TEST(NearNames, ARefusalWithoutOneStillGivesTheChoices) {
  const std::vector<std::string> known{"beta", "geometric"};
  EXPECT_REFUSED(refuse_unknown("law", "permutation", known),
                 "unknown law 'permutation'. The choices are beta, geometric.");
}

}  // namespace
}  // namespace rngscope
