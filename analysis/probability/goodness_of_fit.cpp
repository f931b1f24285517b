#include "rngscope/analysis/probability/goodness_of_fit.hpp"

#include <algorithm>
#include <bit>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

namespace rngscope {
namespace {

using std::numbers::pi;

struct Cell {
  double observed = 0;
  double expected = 0;
};

std::vector<Cell> pool(std::span<const std::uint64_t> counts, std::span<const double> probabilities,
                       double total) {
  std::vector<Cell> cells;
  cells.reserve(std::min(counts.size(), static_cast<std::size_t>(total / kMinExpectedCount)));
  Cell open;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    open.observed += static_cast<double>(counts[i]);
    open.expected += total * probabilities[i];
    if (open.expected >= kMinExpectedCount) cells.push_back(std::exchange(open, {}));
  }
  if (!cells.empty()) {
    cells.back().observed += open.observed;
    cells.back().expected += open.expected;
  }
  return cells;
}

Tails kolmogorov_tails(double x) {
  double sum = 0;
  if (x < 1) {
    const double rate = pi * pi / (8 * x * x);
    for (int k = 1; k <= 9; k += 2) sum += std::exp(-(k * k - 1) * rate);
    return Tails::from_lower(std::log(std::sqrt(2 * pi) / x * sum) - rate);
  }
  for (int k = 1; k <= 6; ++k) sum += (k % 2 == 1 ? 2 : -2) * std::exp(-2 * (k * k - 1) * x * x);
  return Tails::from_upper(std::log(sum) - 2 * x * x);
}

template <class Integrand>
double integrate(Integrand integrand, double from, double to) {
  return boost::math::quadrature::gauss<double, 30>::integrate(integrand, from, to);
}

/// Anderson and Darling's (1954) series, which converges fast for small z.
double log_anderson_darling_lower(double z) {
  const double first_rate = pi * pi / (8 * z);
  double sum = 0;
  double coefficient = 1;
  for (int j = 0; j < 3; ++j) {
    const double odd = 4 * j + 1;
    const double rate = odd * odd * first_rate;
    const auto integrand = [&](double w) { return std::exp(z / (8 * (w * w + 1)) - rate * w * w); };
    sum += coefficient * odd * std::exp(first_rate - rate) *
           integrate(integrand, 0, 6 / std::sqrt(rate));
    coefficient *= -(j + 0.5) / (j + 1);
  }
  return std::log(std::sqrt(2 * pi) / z * sum) - first_rate;
}

/// Smirnov's inversion for a sum of chi-squares with weights 1 / (j (j + 1)), whose Fredholm
/// determinant is D(t) = -cos(pi sqrt(1 + 4t) / 2) / (pi t). With t = s (s + 1), |D| is
/// |sin(pi s)| / (pi t); s = 2k - 1 + sin^2(a) removes the singularities at both ends.
double log_anderson_darling_upper(double z) {
  double sum = 0;
  for (int k = 1; k <= 5; ++k) {
    const auto integrand = [&](double angle) {
      const double offset = std::sin(angle) * std::sin(angle);
      const double s = 2 * k - 1 + offset;
      const double t = s * (s + 1);
      return std::exp(-(t - 2) * z / 2) * (2 * s + 1) * std::sin(2 * angle) /
             std::sqrt(pi * t * std::sin(pi * offset));
    };
    const double end = std::asin(std::min(1.0, std::sqrt(24 / z)));
    sum += (k % 2 == 1 ? 1 : -1) * integrate(integrand, 0, end);
  }
  return std::log(sum) - z;
}

}  // namespace

std::optional<GTest> g_test(std::span<const std::uint64_t> counts,
                            std::span<const double> probabilities) {
  const auto total =
      static_cast<double>(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}));
  const std::vector<Cell> cells = pool(counts, probabilities, total);
  if (cells.size() < 2) return std::nullopt;
  double g = 0;
  double grain = 0;
  // In a large table of equal classes the same few counts recur, and a logarithm is slow.
  std::vector<std::pair<Cell, double>> known(std::bit_ceil(cells.size() / 32));
  for (const auto [observed, expected] : cells) {
    auto& [cell, term] = known[static_cast<std::uint64_t>(observed) & (known.size() - 1)];
    if (cell.observed != observed || cell.expected != expected) {
      const double excess = observed - expected;
      cell = {observed, expected};
      term = 2 * ((observed > 0 ? observed * std::log1p(excess / expected) : 0) - excess);
    }
    g += term;
    grain += 1 / expected;
  }
  const auto freedom = static_cast<double>(cells.size() - 1);
  g /= 1 + (grain - 1 / total) / (6 * freedom);
  // Counts are whole numbers, so a fit within one unit a cell is no rarer than a fit at one unit.
  const Tails tails{chi_square_tails(std::max(g, grain), freedom).log_lower,
                    chi_square_tails(g, freedom).log_upper};
  return GTest{g, cells.size() - 1, tails};
}

EdfTest kolmogorov_smirnov(std::span<const double> sorted) {
  const auto n = static_cast<double>(sorted.size());
  double distance = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double above = sorted[i] - static_cast<double>(i) / n;
    distance = std::max({distance, above, 1 / n - above});
  }
  const double x = std::sqrt(n) * distance;
  return {x, kolmogorov_tails(x + 1 / (6 * std::sqrt(n)) + (x - 1) / (4 * n))};
}

EdfTest anderson_darling(std::span<const double> sorted) {
  const auto n = static_cast<double>(sorted.size());
  long double sum = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double mirrored = 1 - sorted[sorted.size() - 1 - i];
    sum += static_cast<double>(2 * i + 1) * std::log(sorted[i] * mirrored);
  }
  const auto statistic = static_cast<double>(-n - sum / n);
  return {statistic, anderson_darling_tails(statistic)};
}

Tails anderson_darling_tails(double statistic) {
  if (statistic <= 0) return Tails::from_lower(kLogImpossible);
  if (!(statistic < -kLogImpossible)) return Tails::from_upper(kLogImpossible);
  return statistic < 1 ? Tails::from_lower(log_anderson_darling_lower(statistic))
                       : Tails::from_upper(log_anderson_darling_upper(statistic));
}

}  // namespace rngscope
