#include "rngscope/analysis/probability/combinatorial.hpp"

#include <cmath>

#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope {
namespace {

double binomial_term(std::size_t trials, std::size_t successes, double p) {
  const auto n = static_cast<double>(trials);
  const auto k = static_cast<double>(successes);
  return std::exp(log_factorial(n) - log_factorial(k) - log_factorial(n - k) + k * std::log(p) +
                  (n - k) * std::log1p(-p));
}

/// Advances the law of the number of distinct values by one draw.
void draw_once(std::vector<double>& distinct) {
  const auto values = static_cast<double>(distinct.size() - 1);
  for (std::size_t k = distinct.size() - 1; k > 0; --k) {
    const auto seen = static_cast<double>(k);
    distinct[k] = (distinct[k] * seen + distinct[k - 1] * (values - seen + 1)) / values;
  }
  distinct[0] = 0;
}

}  // namespace

std::vector<double> binomial_law(std::size_t trials, double p) {
  std::vector<double> law(trials + 1);
  for (std::size_t k = 0; k <= trials; ++k) law[k] = binomial_term(trials, k, p);
  return law;
}

std::vector<double> geometric_law(double p, std::size_t cells) {
  std::vector<double> law(cells);
  for (std::size_t k = 0; k < cells; ++k) {
    law[k] = std::exp(static_cast<double>(k) * std::log1p(-p)) * (k + 1 < cells ? p : 1);
  }
  return law;
}

std::vector<double> distinct_values_law(std::size_t values, std::size_t draws) {
  std::vector<double> law(values + 1);
  law[0] = 1;
  for (std::size_t i = 0; i < draws; ++i) draw_once(law);
  return law;
}

std::vector<double> coupon_collector_law(std::size_t values, std::size_t cells) {
  std::vector<double> distinct = distinct_values_law(values, 0);
  std::vector<double> law(cells);
  for (std::size_t draws = 1; draws + 1 < cells; ++draws) {
    law[draws] = distinct[values - 1] / static_cast<double>(values);
    draw_once(distinct);
  }
  for (std::size_t k = 0; k < values; ++k) law.back() += distinct[k];
  return law;
}

std::vector<double> walk_maximum_law(std::size_t steps) {
  // By reflection, P[M = m] = P[S = m] + P[S = m + 1], and parity leaves one of the two.
  std::vector<double> law(steps + 1);
  for (std::size_t m = 0; m <= steps; ++m) law[m] = binomial_term(steps, (steps + m + 1) / 2, 0.5);
  return law;
}

std::vector<double> walk_returns_law(std::size_t steps) {
  std::vector<double> law(steps / 2 + 1);
  for (std::size_t r = 0; r < law.size(); ++r) law[r] = binomial_term(steps - r, steps / 2, 0.5);
  return law;
}

double expected_collisions(double points, double cells) {
  if (points > cells / 16) return points + cells * std::expm1(points * std::log1p(-1 / cells));
  // The closed form cancels here; this is its expansion, C(n,2)/k - C(n,3)/k^2 + ...
  double term = points * (points - 1) / (2 * cells);
  double sum = 0;
  for (int j = 2; j < 16; ++j) {
    sum += term;
    term *= -(points - j) / ((j + 1) * cells);
  }
  return sum;
}

}  // namespace rngscope
