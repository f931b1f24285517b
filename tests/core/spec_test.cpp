#include "rngscope/core/spec.hpp"

#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::ElementsAre;

TEST(Spec, ReadsNameIntegersListsAndReals) {
  const Spec spec{"MRG:m=2^31-1, a=5/0/0x7,rate=0.25"};
  EXPECT_EQ(spec.name(), "mrg");
  EXPECT_EQ(spec.integer("m"), 2147483647U);
  EXPECT_THAT(spec.integers("a"), ElementsAre(5, 0, 7));
  EXPECT_EQ(spec.real("rate"), 0.25);
  EXPECT_EQ(spec.integer_or("c", 3), 3U);
}

TEST(Spec, NamesTheCauseOfEachMistake) {
  EXPECT_REFUSED(Spec{"lcg:m"}, "is not key=value");
  EXPECT_REFUSED(Spec{"lcg:m=1,m=2"}, "given twice");
  EXPECT_REFUSED(Spec{"lcg:m=7"}.integer("a"), "parameter a is missing");
  EXPECT_REFUSED(Spec{"lcg:m=7"}.integer("m", 0, 5), "from 0 to 5");
  const std::vector<Parameter> known{{"sigma", ""}, {"mu", ""}};
  EXPECT_REFUSED(Spec{"normal:sigam=1"}.require_known_keys(known), "did you mean 'sigma'");
}

TEST(Spec, ChoosesAmongWords) {
  const std::vector<std::pair<std::string, int>> choices{{"add", 1}, {"xor", 2}};
  EXPECT_EQ(Spec{"lfib"}.choice("op", choices), 1);
  EXPECT_EQ(Spec{"lfib:op=XOR"}.choice("op", choices), 2);
  EXPECT_REFUSED(Spec{"lfib:op=xr"}.choice("op", choices), "did you mean 'xor'");
}

}  // namespace
}  // namespace rngscope
