#pragma once

#include <cstdint>
#include <string>

#include "rngscope/core/results/test_result.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope {

/// Who a statistic belongs to, and what its failure means.
struct TestLabel {
  std::string test;
  std::string family;
  std::string meaning;
};

/// The verdict policy of a run. Each of its `looks` (statistics times checkpoints, fixed before
/// any data is seen) may fail with probability alpha / looks, so that by Bonferroni's inequality a
/// perfect source fails the run with probability at most alpha.
class Judge {
 public:
  /// Throws Error unless 0 < alpha < 1.
  Judge(double alpha, double looks);

  [[nodiscard]] double log10_threshold() const { return log10_fail_; }

  /// Judges a statistic that is looked at once, after `bytes` of input.
  [[nodiscard]] TestResult judge(const TestLabel& label, const Statistic& statistic,
                                 std::uint64_t bytes) const;
  /// Adds a later look. A result that has failed stays failed, and keeps its worst look.
  void update(TestResult& result, const Statistic& statistic, std::uint64_t bytes) const;

 private:
  double log10_fail_;
  double log10_suspicious_;
};

}  // namespace rngscope
