#pragma once

#include <cstdint>
#include <span>

#include "rngscope/analysis/estimators/tally.hpp"

/// Confidence intervals and quantiles. Each function throws Error unless 0 < level < 1.
namespace rngscope {

inline constexpr double kDefaultConfidence = 0.95;

struct ConfidenceInterval {
  double low = 0;
  double high = 0;

  [[nodiscard]] double half_width() const { return (high - low) / 2; }
  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }
};

/// By the central limit theorem, for many terms.
[[nodiscard]] ConfidenceInterval normal_interval(const Estimate& estimate,
                                                 double level = kDefaultConfidence);
/// Exact for two or more normal terms: Student's law with count - 1 degrees of freedom.
[[nodiscard]] ConfidenceInterval student_interval(const Estimate& estimate,
                                                  double level = kDefaultConfidence);
/// At least `level` under any law, if the standard error is the true one.
[[nodiscard]] ConfidenceInterval chebyshev_interval(const Estimate& estimate,
                                                    double level = kDefaultConfidence);
/// Wilson's interval for a probability, which stays useful when there are few successes or none.
[[nodiscard]] ConfidenceInterval proportion_interval(std::uint64_t successes, std::uint64_t trials,
                                                     double level = kDefaultConfidence);

struct QuantileEstimate {
  double value = 0;
  ConfidenceInterval interval;  ///< An end is infinite if the sample is too small to bound it.
};

/// The p-quantile of a sample in any order, or value at risk of a sample of losses: its
/// ceil(n p)-th smallest value. The interval, between two order statistics, holds under any law.
[[nodiscard]] QuantileEstimate sample_quantile(std::span<const double> sample, double p,
                                               double level = kDefaultConfidence);

}  // namespace rngscope
