#include "rngscope/tests_stat/driver/selection.hpp"

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostListed = 64;

bool is_named(const TestLabel& label, const std::string& name) {
  return (label.number && std::to_string(*label.number) == name) || label.family == name ||
         (to_lower(label.test) + "-").starts_with(name + "-");
}

}  // namespace

Selection::Selection(std::span<const std::string> names, std::span<const TestLabel> tests) {
  for (const std::string& name : names) {
    const std::string& lower = names_.emplace_back(to_lower(name));
    if (std::ranges::any_of(tests, [&](const TestLabel& test) { return is_named(test, lower); })) {
      continue;
    }
    if (!tests.empty() && tests.back().number && !name.empty() &&
        name.find_first_not_of("0123456789") == std::string::npos) {
      refuse("there is no test {}; the tests of this battery are numbered 1 to {}", excerpt(name),
             *tests.back().number);
    }
    std::vector<std::string> known;
    const auto add = [&](const std::string& one) {
      if (std::ranges::count(known, one) == 0) known.push_back(one);
    };
    for (const TestLabel& test : tests) {
      add(test.number ? test.test.substr(0, test.test.find('-')) : test.test);
    }
    for (const TestLabel& test : tests) add(test.family);
    refuse_unknown("test", name, known,
                   known.size() > kMostListed ? "`rngscope list tests` shows them all." : "");
  }
}

bool Selection::picks(const TestLabel& test) const {
  return picks_all() ||
         std::ranges::any_of(names_, [&](const std::string& name) { return is_named(test, name); });
}

}  // namespace rngscope
