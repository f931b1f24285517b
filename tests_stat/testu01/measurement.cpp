#include "rngscope/tests_stat/testu01/measurement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "rngscope/core/refuse.hpp"

namespace rngscope::testu01 {

void require(bool holds, std::string_view test, std::string_view restriction) {
  if (!holds) refuse("{} needs {}", test, restriction);
}

ClassFit fit_classes(std::span<const std::uint64_t> counts, std::span<const double> probabilities) {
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
  require(classes.size() >= 2, "a chi-square test", "two classes that expect 10 each; raise n");
  classes.back().observed += open.observed;
  classes.back().expected += open.expected;
  double sum = 0;
  for (const auto& [observed, expected] : classes)
    sum += (observed - expected) * (observed - expected) / expected;
  return {sum, static_cast<double>(classes.size() - 1), g_test(counts, probabilities)};
}

double discrete_p(const Tails& tails) {
  const double left = std::exp(tails.log_lower);
  const double right = std::exp(tails.log_upper);
  return right < left ? right : std::max(0.5, 1 - left);
}

Measurement poisson_count(std::uint64_t count, double mean) {
  const Tails tails = poisson_tails(count, mean);
  return {{.value = static_cast<double>(count),
           .tails = tails,
           .detail = fmt::format("{} observed, {:.2f} expected", count, mean)},
          discrete_p(tails)};
}

Measurement impossible(double value, std::string detail) {
  return {{.value = value, .tails = Tails{0, kLogImpossible}, .detail = std::move(detail)}, 0};
}

}  // namespace rngscope::testu01
