#include "rngscope/tests_stat/fit/fit_tests.hpp"

#include <algorithm>
#include <array>

#include "rngscope/tests_stat/fit/fit.hpp"

namespace rngscope {
namespace {

struct FitTestRow {
  const char* name;
  const char* meaning;
};

/// In the order of FitTest.
constexpr auto kTests = std::to_array<FitTestRow>({
    {"fit-range",
     "The sampler gives values that the law rules out, on which a logarithm, a "
     "division or an index can fail."},
    {"fit-probabilities", "Some values are more likely than the law says."},
    {"fit-distribution", "The values follow another law than the one claimed."},
    {"fit-tails", "Rare events happen at the wrong rate, which spoils estimates of risk."},
    {"fit-moments", "The centre or the spread is wrong, so averages converge to a wrong answer."},
    {"fit-ties", "The sampler has fewer distinct values than it should, or favours one of them."},
    {"fit-residues", "The last digits are uneven, so a remainder or a parity is biased."},
    {"fit-bits", "One bit of the values is biased or constant."},
    {"fit-serial", "Successive values depend on each other, so sums and vectors have a wrong law."},
    {"fit-positions", "Some items or letters favour some places."},
    {"fit-orders", "Some whole draws are more likely than the law says."},
    {"fit-neighbours", "What comes next within a draw depends on what came before."},
    {"fit-cycles", "The shuffle reaches some kinds of permutation too often or never."},
    {"fit-joint", "The coordinates depend on each other in the wrong way."},
    {"fit-duplicates", "Draws repeat too often, so they have fewer random bits than they seem to."},
});

TestLabel label_of(const FitTestRow& row) { return {row.name, "sampler", row.meaning}; }
TestLabel label_of(FitTest test) { return label_of(kTests.at(static_cast<std::size_t>(test))); }

}  // namespace

std::vector<TestLabel> fit_labels() {
  std::vector<TestLabel> labels(kTests.size());
  std::ranges::transform(kTests, labels.begin(),
                         [](const FitTestRow& row) { return label_of(row); });
  return labels;
}

FitFindings picked(FitFindings findings, const Selection& chosen) {
  std::erase_if(findings,
                [&](const FitFinding& found) { return !chosen.picks(label_of(found.test)); });
  return findings;
}

std::vector<Check> checks_of(const FitFindings& findings) {
  std::vector<Check> checks(findings.size());
  std::ranges::transform(findings, checks.begin(), [](const FitFinding& found) {
    return Check{label_of(found.test), found.statistic.name, found.essential, !found.is_exact};
  });
  return checks;
}

Look look_of(FitFindings findings) {
  Look seen;
  for (FitFinding& finding : findings) seen.push_back({seen.size(), std::move(finding.statistic)});
  return seen;
}

Catalog fit_test_catalog() {
  Catalog catalog;
  catalog.reserve(kTests.size());
  for (const FitTestRow& row : kTests) catalog.push_back({row.name, row.meaning});
  return catalog;
}

}  // namespace rngscope
