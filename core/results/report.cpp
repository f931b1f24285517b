#include "rngscope/core/results/report.hpp"

#include <algorithm>

namespace rngscope {

Verdict verdict_of(const Report& report) {
  const auto count = [&](Status status) {
    return std::ranges::count(report.results, status, &TestResult::verdict);
  };
  const bool has_defect = report.point_set_analysis && !report.point_set_analysis->defects.empty();
  if (count(Status::fail) > 0 || has_defect) return Verdict::fail;
  if (report.interrupted || !report.shortfall.empty() ||
      count(Status::skipped) == std::ssize(report.results)) {
    return Verdict::inconclusive;
  }
  return Verdict::pass;
}

}  // namespace rngscope
