#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"

namespace rngscope {

/// Whether u = F(x), a sampler's values after the probability transform, is uniform.
///
/// Distribution: G on 64 and 4096 equal classes, and the worst class; Kolmogorov-Smirnov and
///               Anderson-Darling on the first values.
/// Tails:        exact binomial counts beyond each quantile 2^-k, at both ends.
/// Moments:      sums of the normal scores, their squares, -ln u and -ln(1 - u), which are exactly
///               normal, chi-square and gamma for every law. For a normal law they are its mean and
///               variance, and for an exponential law its mean.
class ShapeChecks {
 public:
  /// A sound sampler may misplace `slack` of probability in a tail: the step of its uniforms.
  ShapeChecks(const Law& law, double slack, std::size_t sorted_values);

  /// Takes values in [2^-53, 1 - 2^-53].
  void add(std::span<const double> uniforms);
  void report(FitFindings& findings);
  void fields(Archive& archive) {
    archive(count_, first_, classes_, tails_, normal_sum_, normal_squares_, upper_sum_, lower_sum_);
  }

  /// The first values that were added; report() reorders them.
  [[nodiscard]] std::span<const double> first_values() const { return first_; }

 private:
  static constexpr int kDeepestTail = 30;
  using TailCounts = std::array<std::uint64_t, kDeepestTail + 1>;

  void report_distribution(FitFindings& findings);
  [[nodiscard]] Statistic tail_statistic(bool upper) const;
  void report_moments(FitFindings& findings) const;

  const Law& law_;
  double slack_;
  std::size_t sorted_values_;
  std::uint64_t count_ = 0;
  std::vector<double> first_;
  std::vector<double> scores_;
  std::vector<std::uint64_t> classes_;
  /// Element k counts tail probabilities in [2^-(k+1), 2^-k), for the lower and the upper end.
  std::array<TailCounts, 2> tails_{};
  double normal_sum_ = 0;
  double normal_squares_ = 0;
  double upper_sum_ = 0;
  double lower_sum_ = 0;
};

}  // namespace rngscope
