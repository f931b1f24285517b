#include "rngscope/tests_stat/testu01/cells/clumped_poisson.hpp"

#include <algorithm>
#include <cmath>

namespace rngscope::testu01 {
namespace {

/// Chernoff's bound on ln P[X >= x]. The generating function is exp(clumps (z - 1) / (1 - p z)).
double log_clumped_bound(double x, double clumps, double p) {
  const double singles = clumps * (1 - p);
  const double z = 2 * x / (2 * p * x + singles + std::sqrt(singles * (singles + 4 * p * x)));
  return clumps * (z - 1) / (1 - p * z) - x * std::log(z);
}

}  // namespace

Tails clumped_poisson_tails(std::uint64_t count, double mean, double extension) {
  const double p = extension;
  const double clumps = mean * (1 - p);
  const auto observed = static_cast<double>(count);
  // So far out, the bound serves, and the sum below would take long.
  if (observed > 2 * mean + 10'000)
    return Tails::from_upper(log_clumped_bound(observed, clumps, p));

  // The generating function gives a recurrence for the ratio of successive terms.
  double log_term = -clumps;
  double ratio = 1;
  Tails tails{kLogImpossible, kLogImpossible};
  for (std::uint64_t k = 0; k <= count || log_term > tails.log_upper - 40; ++k) {
    if (k <= count) tails.log_lower = log_add(tails.log_lower, log_term);
    if (k >= count) tails.log_upper = log_add(tails.log_upper, log_term);
    const auto x = static_cast<double>(k);
    ratio = (2 * p * x + clumps * (1 - p) - p * p * std::max(x - 1, 0.0) / ratio) / (x + 1);
    log_term += std::log(ratio);
  }
  return {std::min(tails.log_lower, 0.0), std::min(tails.log_upper, 0.0)};
}

}  // namespace rngscope::testu01
