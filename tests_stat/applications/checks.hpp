#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/analysis/estimators/tally.hpp"
#include "rngscope/core/results/validation.hpp"
#include "rngscope/tests_stat/applications/model.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope {

/// The values that one quantity took in independent replications, and the checks on them.
///
/// Mean:     Student's t, shrunk by its leading skewness term so that its tails hold far out; for
///           an indicator, the exact binomial law. Valid if n >= 64 and n >= (24 skewness)^2.
/// Law:      the G-test on the quantity's cells.
/// Coverage: how many 95% Student intervals, each from 16 batch means, hold the truth. Binomial,
///           with a margin for the intervals' own error. Too many is a failure too.
class Observations {
 public:
  /// `quantity` must outlive this. Coverage is checked only on a model's main quantity.
  Observations(const Quantity& quantity, bool is_main);

  void add(std::span<const double> values);
  /// Adds what another simulation of the same quantity saw, less its unfinished interval.
  void merge(const Observations& other);

  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// The same statistics, in the same order, however much has been seen.
  [[nodiscard]] std::vector<Statistic> statistics() const;
  /// Needs two values.
  [[nodiscard]] SimulatedAnswer answer() const;

  void fields(Archive& archive) {
    archive(tally_, cells_, in_batch_, batch_sum_, batch_means_, intervals_, covering_);
  }

 private:
  void add_to_intervals(std::span<const double> values);
  [[nodiscard]] std::uint64_t successes() const;
  [[nodiscard]] Statistic mean_statistic() const;
  [[nodiscard]] Statistic law_statistic() const;
  [[nodiscard]] Statistic coverage_statistic() const;

  const Quantity* quantity_;
  Tally tally_;
  std::vector<std::uint64_t> cells_;

  std::uint64_t batch_size_ = 0;  ///< 0 if coverage is not checked.
  std::uint64_t in_batch_ = 0;
  double batch_sum_ = 0;
  Tally batch_means_;
  std::uint64_t intervals_ = 0;
  std::uint64_t covering_ = 0;
};

/// Shrinks the score t of a mean of n skewed terms, so that normal tails err on the safe side.
/// For skewness g, the tail of t is to first order that of t - g t^2 / (3 sqrt n) or
/// t + g t^2 / (3 sqrt n). This takes the first on both sides, in a form that keeps growing.
[[nodiscard]] double without_skew(double t, double skewness, double n);

/// An answer with this estimate and a Student interval, beside what is known of the quantity.
[[nodiscard]] SimulatedAnswer simulated_answer(const Quantity& quantity, const Estimate& estimate);

/// A statistic without a p-value: "needs 64 replications, got 12".
[[nodiscard]] Statistic too_few(std::string name, double needed, std::uint64_t got,
                                std::string_view what);

}  // namespace rngscope
