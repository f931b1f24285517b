#include "rngscope/analysis/estimators/intervals.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <vector>

#include "rngscope/analysis/probability/tails.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {
namespace {

/// The probability that an interval of this level leaves on each side.
double tail_of(double level) {
  const bool is_level = level > 0 && level < 1;
  if (!is_level) refuse("confidence level: {} is not between 0 and 1; 0.95 is usual", level);
  return (1 - level) / 2;
}

ConfidenceInterval around(const Estimate& estimate, double standard_errors) {
  const double half_width = standard_errors * estimate.standard_error;
  return {estimate.value - half_width, estimate.value + half_width};
}

/// The first count in [0, n] for which `reached` holds; n + 1 if none.
template <class Predicate>
std::uint64_t first_count(std::uint64_t n, Predicate reached) {
  std::uint64_t low = 0;
  for (std::uint64_t high = n + 1; low < high;) {
    const std::uint64_t middle = (low + high) / 2;
    if (reached(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace

ConfidenceInterval normal_interval(const Estimate& estimate, double level) {
  return around(estimate, -normal_quantile(tail_of(level)));
}

ConfidenceInterval student_interval(const Estimate& estimate, double level) {
  if (estimate.count < 2) refuse("Student interval: needs 2 terms, got {}", estimate.count);
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, InDoubles> law{
      static_cast<double>(estimate.count - 1)};
  return around(estimate, -quantile(law, tail_of(level)));
}

ConfidenceInterval chebyshev_interval(const Estimate& estimate, double level) {
  return around(estimate, 1 / std::sqrt(2 * tail_of(level)));
}

ConfidenceInterval proportion_interval(std::uint64_t successes, std::uint64_t trials,
                                       double level) {
  if (trials == 0 || successes > trials) {
    refuse("proportion: {} successes in {} trials is impossible", successes, trials);
  }
  const double z = -normal_quantile(tail_of(level));
  const auto k = static_cast<double>(successes);
  const auto n = static_cast<double>(trials);
  const double centre = (k + z * z / 2) / (n + z * z);
  const double half_width = z * std::sqrt(k * (n - k) / n + z * z / 4) / (n + z * z);
  return {successes == 0 ? 0 : centre - half_width, successes == trials ? 1 : centre + half_width};
}

QuantileEstimate sample_quantile(std::span<const double> sample, double p, double level) {
  const bool is_probability = p > 0 && p < 1;
  if (!is_probability) refuse("quantile: p = {} is not between 0 and 1", p);
  if (sample.empty()) refuse("quantile: the sample is empty");
  if (std::ranges::any_of(sample, [](double value) { return std::isnan(value); })) {
    refuse("quantile: the sample holds NaN, which has no rank");
  }
  const double log_tail = std::log(tail_of(level));
  const std::uint64_t n = sample.size();
  std::vector<double> values{sample.begin(), sample.end()};
  const auto ranked = [&](std::uint64_t rank) {
    if (rank == 0) return -HUGE_VAL;
    if (rank > n) return HUGE_VAL;
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank - 1));
    return values[rank - 1];
  };
  // The number of values below the quantile is binomial.
  const std::uint64_t low =
      first_count(n, [&](std::uint64_t k) { return binomial_tails(k, n, p).log_lower > log_tail; });
  const std::uint64_t high = first_count(
      n, [&](std::uint64_t k) { return binomial_tails(k, n, p).log_upper <= log_tail; });
  // Comparing k / n with p, and not k with n p, keeps 0.07 of 100 values at rank 7.
  const std::uint64_t rank = first_count(
      n, [&](std::uint64_t k) { return static_cast<double>(k) / static_cast<double>(n) >= p; });
  return {ranked(rank), {ranked(low), ranked(high)}};
}

}  // namespace rngscope
