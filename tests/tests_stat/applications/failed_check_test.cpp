#include <gmock/gmock.h>

#include "rngscope/reports/render.hpp"
#include "rngscope/tests_stat/applications/validate.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

std::string validated(const test::ScriptedSource::Script& script) {
  test::ScriptedSource source{Range::of_bits(32), script};
  return render(validate_generator(source, {.max_bytes = 1 << 18, .only = {"uniform"}}),
                {.width = 200});
}

TEST(ValidationTable, NamesTheCheckThatFailed) {
  // The mean of two uniforms has the right mean, and the wrong law.
  EXPECT_THAT(validated([](auto, auto random) { return ((random >> 32) + (random & ~0U)) / 2; }),
              testing::HasSubstr("fail: distribution"));
  EXPECT_THAT(validated([](auto, auto random) { return random >> 33; }),
              testing::HasSubstr("fail: mean, distribution"));
  EXPECT_THAT(validated([](auto, auto random) { return random >> 32; }),
              testing::Not(testing::HasSubstr("fail:")));
}

}  // namespace
}  // namespace rngscope
