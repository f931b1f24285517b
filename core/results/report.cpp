#include "rngscope/core/results/report.hpp"

#include <algorithm>

namespace rngscope {

Verdict verdict_of(const Report& report) {
  const auto count = [&](Status status) {
    return std::ranges::count(report.results, status, &TestResult::verdict);
  };
  if (count(Status::fail) > 0) return Verdict::fail;
  if (report.interrupted || count(Status::skipped) == std::ssize(report.results)) {
    return Verdict::inconclusive;
  }
  return Verdict::pass;
}

}  // namespace rngscope
