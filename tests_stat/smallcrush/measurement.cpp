#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <utility>

#include "rngscope/tests_stat/smallcrush/crush_tests.hpp"

namespace rngscope::crush {

Measurement chi_square(std::span<const std::uint64_t> counts,
                       std::span<const double> probabilities) {
  struct Class {
    double observed = 0;
    double expected = 0;
  };
  const auto total =
      static_cast<double>(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}));
  std::vector<Class> classes;
  Class open;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    open.observed += static_cast<double>(counts[i]);
    open.expected += total * probabilities[i];
    if (open.expected >= kMinClassCount) classes.push_back(std::exchange(open, {}));
  }
  classes.back().observed += open.observed;
  classes.back().expected += open.expected;
  double sum = 0;
  for (const auto& [observed, expected] : classes)
    sum += (observed - expected) * (observed - expected) / expected;
  const std::size_t freedom = classes.size() - 1;

  Statistic statistic = frequency_statistic({}, counts, probabilities);
  statistic.value = sum;
  statistic.detail = fmt::format("chi-square {:.2f} on {} degrees of freedom", sum, freedom);
  return {statistic, std::exp(chi_square_tails(sum, static_cast<double>(freedom)).log_upper)};
}

Measurement poisson(std::uint64_t count, double mean) {
  const Tails tails = poisson_tails(count, mean);
  const double left = std::exp(tails.log_lower);
  const double right = std::exp(tails.log_upper);
  return {{.value = static_cast<double>(count),
           .tails = tails,
           .detail = fmt::format("{} observed, {:.2f} expected", count, mean)},
          right < left ? right : std::max(0.5, 1 - left)};
}

}  // namespace rngscope::crush
