#include "rngscope/analysis/probability/tails.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

// Boost.Math gives a tail while a double can hold it. Further out, the tail is its first term,
// taken as a logarithm, times a series that converges there at a geometric rate.
namespace rngscope {
namespace {

namespace policies = boost::math::policies;
using Quiet = policies::policy<policies::promote_double<false>,
                               policies::overflow_error<policies::ignore_error>,
                               policies::max_series_iterations<100'000'000>>;

constexpr double kLogNearUnderflow = -600;
constexpr double kTwoPi = 2 * std::numbers::pi;

/// ln n! - ln(sqrt(2 pi n) (n/e)^n).
double stirling_error(double n) {
  if (n < 30) return log_factorial(n) - (0.5 * std::log(kTwoPi * n) + n * std::log(n) - n);
  const double inverse_square = 1 / (n * n);
  return (1.0 / 12 - (1.0 / 360 - inverse_square / 1260) * inverse_square) / n;
}

/// x ln(x / mean) + mean - x, without cancellation near x = mean.
double deviance(double x, double mean) {
  const double excess = (mean - x) / x;
  if (std::abs(excess) < 0.5) return -x * boost::math::log1pmx(excess, Quiet{});
  return x * (std::log(x) - std::log(mean)) + mean - x;
}

/// ln(mean^x e^-mean / x!), for real x >= 0 (Loader's saddle-point form).
double log_poisson_term(double x, double mean) {
  if (x == 0) return -mean;
  return -stirling_error(x) - deviance(x, mean) - 0.5 * std::log(kTwoPi * x);
}

/// ln(1 + r(0) + r(0) r(1) + ...), for ratios r that stay below 1.
template <class Ratio>
double log_series(Ratio ratio) {
  double sum = 1;
  double term = 1;
  for (std::uint64_t i = 0; std::abs(term) > 1e-17 * sum; ++i) {
    term *= ratio(static_cast<double>(i));
    sum += term;
  }
  return std::log(sum);
}

/// ln P[X >= k] for X binomial with success probability p = 1 - q.
double log_binomial_upper(double k, double n, double p, double q) {
  if (k == 0 || q == 0) return 0;
  if (p == 0) return kLogImpossible;
  const double log_term =
      log_poisson_term(k, n * p) + log_poisson_term(n - k, n * q) - log_poisson_term(n, n);
  if (log_term < kLogNearUnderflow) {
    if (k < n * p) return 0;
    return log_term + log_series([&](double i) { return (n - k - i) / (k + i + 1) * p / q; });
  }
  return std::log(p <= q ? boost::math::ibeta(k, n - k + 1, p, Quiet{})
                         : boost::math::ibetac(n - k + 1, k, q, Quiet{}));
}

}  // namespace

Tails Tails::from_upper(double log_upper) {
  return {log_one_minus_exp(log_upper), std::clamp(log_upper, kLogImpossible, 0.0)};
}

Tails Tails::from_lower(double log_lower) {
  const Tails mirrored = from_upper(log_lower);
  return {mirrored.log_upper, mirrored.log_lower};
}

double Tails::log_two_sided() const {
  return std::clamp(std::numbers::ln2 + std::min(log_lower, log_upper), kLogImpossible, 0.0);
}

Tails normal_tails(double z) {
  const double x = std::abs(z);
  double log_far = kLogImpossible;
  if (x < 30) {
    log_far = std::log(0.5 * std::erfc(x / std::numbers::sqrt2));
  } else if (std::isfinite(x)) {
    log_far = -0.5 * x * x - std::log(x * std::sqrt(kTwoPi)) +
              log_series([x](double i) { return -(2 * i + 1) / (x * x); });
  }
  return z < 0 ? Tails::from_lower(log_far) : Tails::from_upper(log_far);
}

Tails gamma_tails(double x, double shape) {
  if (x <= 0) return Tails::from_lower(kLogImpossible);
  if (!std::isfinite(x)) return Tails::from_upper(kLogImpossible);
  const double log_term = log_poisson_term(shape, x);
  if (log_term > kLogNearUnderflow) {
    return x < shape ? Tails::from_lower(std::log(boost::math::gamma_p(shape, x, Quiet{})))
                     : Tails::from_upper(std::log(boost::math::gamma_q(shape, x, Quiet{})));
  }
  if (x < shape) {
    return Tails::from_lower(log_term + log_series([&](double i) { return x / (shape + i + 1); }));
  }
  return Tails::from_upper(log_term + std::log(shape / x) +
                           log_series([&](double i) { return (shape - i - 1) / x; }));
}

Tails chi_square_tails(double x, double degrees_of_freedom) {
  return gamma_tails(x / 2, degrees_of_freedom / 2);
}

Tails poisson_tails(std::uint64_t count, double mean) {
  const auto k = static_cast<double>(count);
  return {gamma_tails(mean, k + 1).log_upper, count == 0 ? 0 : gamma_tails(mean, k).log_lower};
}

Tails binomial_tails(std::uint64_t successes, std::uint64_t trials, double p) {
  const auto k = static_cast<double>(successes);
  const auto n = static_cast<double>(trials);
  return {log_binomial_upper(n - k, n, 1 - p, p), log_binomial_upper(k, n, p, 1 - p)};
}

Tails worst_of(double log_p, double count) {
  const double bonferroni = log_p + std::log(count);
  if (bonferroni < -30) return {0, bonferroni};
  return {0, log_one_minus_exp(count * log_one_minus_exp(log_p))};
}

double log_one_minus_exp(double x) {
  if (x >= 0) return kLogImpossible;
  return x > -std::numbers::ln2 ? std::log(-std::expm1(x)) : std::log1p(-std::exp(x));
}

double log_add(double a, double b) {
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

double log_factorial(double n) { return boost::math::lgamma(n + 1, Quiet{}); }

}  // namespace rngscope
