#include "rngscope/tests_stat/judge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

/// A perfect source shows something suspicious in at most this share of runs.
constexpr double kSuspiciousRate = 0.01;

}  // namespace

Judge::Judge(double alpha, double looks)
    : log10_fail_{std::log10(alpha) - std::log10(std::max(looks, 1.0))},
      log10_suspicious_{std::log10(kSuspiciousRate / std::max(looks, 1.0))} {
  const bool is_rate = alpha > 0 && alpha < 1;
  if (!is_rate) refuse("alpha: {} is not between 0 and 1; the default is 1e-6", alpha);
}

TestResult Judge::judge(const TestLabel& label, const Statistic& statistic,
                        std::uint64_t bytes) const {
  TestResult result{.test = label.test,
                    .family = label.family,
                    .statistic = statistic.name,
                    .log10_threshold = log10_fail_,
                    .meaning = label.meaning};
  update(result, statistic, bytes);
  return result;
}

void Judge::update(TestResult& result, const Statistic& statistic, std::uint64_t bytes) const {
  if (!statistic.tails) {
    if (result.verdict == Status::skipped) result.detail = statistic.detail;
    return;
  }
  const double log10_p = std::clamp(statistic.log_p(), kLogImpossible, 0.0) / std::numbers::ln10;
  if (std::isnan(log10_p)) throw std::logic_error{result.test + ": the p-value is not a number"};
  result.history.push_back({bytes, log10_p});
  if (result.verdict == Status::fail && log10_p > result.log10_p) return;
  result.value = statistic.value;
  result.log10_p = log10_p;
  result.p = std::pow(10.0, log10_p);
  result.detail = statistic.detail;
  if (log10_p <= log10_fail_) {
    result.verdict = Status::fail;
    if (!result.first_failure_bytes) result.first_failure_bytes = bytes;
  } else {
    result.verdict = log10_p <= log10_suspicious_ ? Status::suspicious : Status::pass;
  }
}

}  // namespace rngscope
