#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rngscope {

enum class Status { pass, suspicious, fail, skipped };

/// A statistic's p-value at one checkpoint.
struct Evidence {
  std::uint64_t bytes = 0;
  double log10_p = 0;
};

/// Where a statistic lies in the null law by which it was judged. Both tails include the value.
struct NullLawPlace {
  double log_lower = 0;
  double log_upper = 0;
  bool one_sided = false;  ///< The p-value is the upper tail, not twice the smaller one.
  bool bound = false;      ///< The law errs on the safe side, so its p-values are not uniform.
};

/// One judged statistic. `test` and `statistic` together identify it from run to run.
struct TestResult {
  std::string test;       ///< As given to --only: "birthday-spacings-2d".
  std::string family;     ///< Groups tests in comparisons and baselines: "linearity".
  std::string statistic;  ///< What `value` is.
  double value = 0;
  /// Two-sided, except where a published battery has its own convention. May underflow to 0.
  double p = 1;
  double log10_p = 0;          ///< Of the p-value that was judged. Always finite.
  double log10_threshold = 0;  ///< The statistic fails at or below this.
  Status verdict = Status::skipped;
  std::string detail;   ///< What was seen, "bit 13 is 1 in 50.05% of words", or "needs X, got Y".
  std::string meaning;  ///< One sentence on what a failure means for a simulation.
  std::optional<std::uint64_t> first_failure_bytes;
  std::vector<Evidence> history;
  std::optional<NullLawPlace> place;  ///< For calibration; a saved report does not keep it.
  /// Why the p-value had no part in the verdict, which is then a pass; empty if it had.
  std::string not_judged;
  /// It fails, but a plainer failure of the same run is the one that explains.
  bool secondary = false;
  /// The test's number in a published battery, which --only also takes.
  std::optional<int> test_number;

  /// The p-value that the verdict rests on. May underflow to 0.
  [[nodiscard]] double judged_p() const { return std::pow(10.0, log10_p); }
};

}  // namespace rngscope
