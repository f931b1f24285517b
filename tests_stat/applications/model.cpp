#include "rngscope/tests_stat/applications/model.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "rngscope/analysis/probability/tails.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

double moment(std::span<const double> masses, double centre, int power) {
  double sum = 0;
  for (std::size_t k = 0; k < masses.size(); ++k) {
    sum += masses[k] * std::pow(static_cast<double>(k) - centre, power);
  }
  return sum;
}

}  // namespace

BinnedLaw BinnedLaw::from_cdf(const std::function<double(double)>& cdf, double low, double high,
                              std::size_t bins) {
  BinnedLaw law{.low = low, .width = (high - low) / static_cast<double>(bins)};
  double below = 0;
  for (std::size_t edge = 0; edge <= bins; ++edge) {
    const double reached = std::clamp(cdf(low + static_cast<double>(edge) * law.width), below, 1.0);
    law.probabilities.push_back(reached - below);
    below = reached;
  }
  law.probabilities.push_back(1 - below);
  return law;
}

BinnedLaw BinnedLaw::from_masses(std::span<const double> masses) {
  constexpr double kNegligible = 1e-5;
  constexpr std::size_t kMostBins = 64;
  std::vector<double> cdf(masses.size());
  std::partial_sum(masses.begin(), masses.end(), cdf.begin());
  const auto quantile = [&](double p) {
    return std::min<std::size_t>(std::ranges::lower_bound(cdf, p) - cdf.begin(), cdf.size() - 1);
  };
  const std::size_t first = quantile(kNegligible);
  const std::size_t values = quantile(1 - kNegligible) - first + 1;
  const std::size_t width = (values + kMostBins - 1) / kMostBins;
  const std::size_t bins = (values + width - 1) / width;
  const double low = static_cast<double>(first) - 0.5;
  return from_cdf(
      [&](double x) {
        return x < 0 ? 0 : cdf[std::min(static_cast<std::size_t>(x), cdf.size() - 1)];
      },
      low, low + static_cast<double>(bins * width), bins);
}

Quantity Quantity::probability(std::string name, double truth, double tolerance) {
  const double variance = truth * (1 - truth);
  return {.name = std::move(name),
          .truth = truth,
          .tolerance = tolerance,
          .variance = variance,
          .skewness = 1 / std::sqrt(variance),
          .indicator = true};
}

Quantity Quantity::count(std::string name, std::span<const double> masses) {
  const double mean = moment(masses, 0, 1);
  const double variance = moment(masses, mean, 2);
  // The kurtosis also covers a count that is symmetric but nearly constant.
  return {.name = std::move(name),
          .truth = mean,
          .variance = variance,
          .skewness = variance > 0 ? std::sqrt(moment(masses, mean, 4)) / variance : HUGE_VAL,
          .law = BinnedLaw::from_masses(masses)};
}

Quantity Quantity::of_standardised(std::string name, std::span<const double> masses,
                                   double (*f)(double z)) {
  const double mean = moment(masses, 0, 1);
  const double deviation = std::sqrt(moment(masses, mean, 2));
  const auto expect = [&](auto g) {
    double sum = 0;
    for (std::size_t k = 0; k < masses.size(); ++k) {
      sum += masses[k] * g(f((static_cast<double>(k) - mean) / deviation));
    }
    return sum;
  };
  const double truth = expect([](double y) { return y; });
  const double variance = expect([&](double y) { return std::pow(y - truth, 2); });
  const double cube = expect([&](double y) { return std::pow(std::abs(y - truth), 3); });
  return {.name = std::move(name),
          .truth = truth,
          .variance = variance,
          .skewness = cube / std::pow(variance, 1.5)};
}

double real_between(const Spec& spec, std::string_view key, double fallback, double min,
                    double max) {
  const double value = spec.real_or(key, fallback);
  if (value < min || value > max) {
    refuse("{}: {} is out of range; give a value from {:g} to {:g}", spec.label(key), value, min,
           max);
  }
  return value;
}

double gaussian_density(double z) { return std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi); }

double gaussian_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

std::vector<double> poisson_masses(double mean) {
  std::vector<double> masses(static_cast<std::size_t>(mean + 12 * std::sqrt(mean)) + 40);
  for (std::size_t i = 0; i < masses.size(); ++i) {
    const auto k = static_cast<double>(i);
    masses[i] = std::exp(k * std::log(mean) - mean - log_factorial(k));
  }
  return masses;
}

}  // namespace rngscope
