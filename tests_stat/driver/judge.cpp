#include "rngscope/tests_stat/driver/judge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

/// A perfect source shows something suspicious in at most this share of runs.
constexpr double kSuspiciousRate = 0.01;

double looks_of(const Plan& plan) {
  const std::size_t checks = std::max(plan.checks.size(), plan.reserved_checks);
  return std::max(1.0, static_cast<double>(checks * plan.looks_each));
}

void show_unjudged(TestResult& result, const Observation& seen, double log10_p) {
  if (result.verdict == Status::fail) return;
  const Statistic& statistic = seen.statistic;
  result.value = statistic.value;
  result.log10_p = log10_p;
  result.p = seen.published_p.value_or(std::pow(10.0, log10_p));
  result.detail = statistic.detail;
  result.not_judged = statistic.not_judged;
  result.verdict = Status::pass;
}

}  // namespace

Judge::Judge(double alpha, const Plan& plan)
    : plan_{plan},
      log10_fail_{std::log10(alpha) - std::log10(looks_of(plan))},
      log10_suspicious_{std::log10(kSuspiciousRate / looks_of(plan))},
      applies_(plan.checks.size(), true) {
  const bool is_rate = alpha > 0 && alpha < 1;
  if (!is_rate) refuse("alpha: {} is not between 0 and 1; the default is 1e-6", alpha);
  for (const Check& check : plan.checks) {
    results_.push_back({.test = check.label.test,
                        .family = check.label.family,
                        .statistic = check.statistic,
                        .log10_threshold = log10_fail_,
                        .detail = "the run ended before it",
                        .meaning = check.label.meaning,
                        .test_number = check.label.number});
  }
}

void Judge::look(const Look& seen, std::uint64_t bytes) {
  for (const Observation& one : seen) judge(one, bytes, 0);
  past_.push_back({seen, bytes});
}

void Judge::close(const Look& seen, std::uint64_t bytes, double share) {
  for (const Observation& one : seen) {
    std::vector<Evidence>& history = results_.at(one.check).history;
    if (plan_.extent != Extent::fixed && !history.empty() && history.back().bytes == bytes) {
      history.pop_back();
    }
    judge(one, bytes, std::log10(share));
  }
}

void Judge::judge(const Observation& seen, std::uint64_t bytes, double log10_share) {
  TestResult& result = results_.at(seen.check);
  const Statistic& statistic = seen.statistic;
  if ((statistic.tails && result.history.size() == plan_.looks_each) ||
      (!statistic.name.empty() && statistic.name != result.statistic)) {
    throw std::logic_error{
        fmt::format("{} ({}): this look was not planned", result.test, result.statistic)};
  }
  applies_[seen.check] = seen.applies;
  if (!statistic.tails) {
    if (result.verdict == Status::skipped) result.detail = statistic.detail;
    result.p = seen.published_p.value_or(result.p);
    return;
  }
  const double log10_p = std::clamp(statistic.log_p(), kLogImpossible, 0.0) / std::numbers::ln10;
  if (std::isnan(log10_p)) throw std::logic_error{result.test + ": the p-value is not a number"};
  if (!statistic.not_judged.empty()) return show_unjudged(result, seen, log10_p);
  result.history.push_back({bytes, log10_p});
  const bool had_failed = result.verdict == Status::fail;
  if (had_failed && log10_p > result.log10_p) return;
  result.value = statistic.value;
  result.log10_p = log10_p;
  result.p = seen.published_p.value_or(std::pow(10.0, log10_p));
  result.detail = statistic.detail;
  result.place = {statistic.tails->log_lower, statistic.tails->log_upper, statistic.one_sided,
                  plan_.checks[seen.check].bound};
  if (had_failed) return;
  result.log10_threshold = log10_fail_ + log10_share;
  if (log10_p <= result.log10_threshold) {
    result.verdict = Status::fail;
    result.first_failure_bytes = bytes;
  } else {
    result.verdict = log10_p <= log10_suspicious_ ? Status::suspicious : Status::pass;
  }
}

std::size_t Judge::count(Status status) const {
  std::size_t count = 0;
  for (std::size_t i = 0; i < results_.size(); ++i) {
    count += applies_[i] && results_[i].verdict == status ? 1 : 0;
  }
  return count;
}

bool Judge::has_judged(std::string_view essential) const {
  for (std::size_t i = 0; i < results_.size(); ++i) {
    if (plan_.checks[i].essential == essential && results_[i].verdict != Status::skipped) {
      return true;
    }
  }
  return false;
}

std::vector<TestResult> Judge::results() const {
  std::vector<TestResult> results;
  for (std::size_t i = 0; i < results_.size(); ++i) {
    if (applies_[i]) results.push_back(results_[i]);
  }
  return results;
}

void Judge::fields(Archive& archive) {
  archive(past_);
  if (!archive.loading()) return;
  for (const auto& [seen, bytes] : std::exchange(past_, {})) look(seen, bytes);
}

}  // namespace rngscope
