#include "rngscope/generators/variates/discrete.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"
#include "rngscope/generators/variates/parameters.hpp"
#include "rngscope/generators/variates/tabulate.hpp"

namespace rngscope {
namespace {

/// Methods that spend a uniform on each trial or arrival are refused beyond this many a variate.
constexpr double kMaxUniformsPerVariate = 1e6;
constexpr double kLargestExactInteger = 0x1p53;

ProbabilityTable binomial_table(std::int64_t trials, double p) {
  const double n =
      parameter::within(static_cast<double>(trials), 0, kLargestExactInteger, "binomial: n");
  parameter::within(p, 0, 1, "binomial: p");
  parameter::within(n * p * (1 - p), 0, kMaxTabulatedVariance, "binomial: n p (1 - p)");
  if (p == 1) return ProbabilityTable{{1}, trials};
  return tabulate(std::min(trials, static_cast<std::int64_t>((n + 1) * p)), trials,
                  [=](double k) { return (n - k) / (k + 1) * p / (1 - p); });
}

ProbabilityTable poisson_table(double mean) {
  parameter::within(mean, 0, kMaxTabulatedVariance, "poisson: mean");
  return tabulate(static_cast<std::int64_t>(mean), static_cast<std::int64_t>(kLargestExactInteger),
                  [=](double k) { return mean / (k + 1); });
}

/// A range wider than one uniform: several are joined as digits.
std::uint64_t wide_uniform_up_to(Uniforms& uniforms, std::uint64_t largest) {
  const UInt128 count = UInt128{largest} + 1;
  for (std::uint64_t attempt = 0; attempt < kMaxRejections; ++attempt) {
    UInt128 value = 0;
    UInt128 cells = 1;
    for (; cells < count; cells *= uniforms.cells()) {
      value = value * uniforms.cells() + uniforms.next_cell();
    }
    const UInt128 drawn = value / (cells / count);
    if (drawn < count) return static_cast<std::uint64_t>(drawn);
  }
  throw_stuck("the uniform integer sampler", kMaxRejections);
}

}  // namespace

std::uint64_t uniform_up_to(Uniforms& uniforms, std::uint64_t largest) {
  const std::uint64_t cells = uniforms.cells();
  if (largest >= cells) return wide_uniform_up_to(uniforms, largest);
  // A bias below 2^-40 is left, so that a point's coordinate next to 1 is never rejected.
  if (largest < cells >> 40) {
    return static_cast<std::uint64_t>(uniforms.next() * static_cast<double>(largest + 1));
  }
  const std::uint64_t cells_per_value = cells / (largest + 1);
  for (std::uint64_t attempt = 0; attempt < kMaxRejections; ++attempt) {
    const std::uint64_t drawn = uniforms.next_cell() / cells_per_value;
    if (drawn <= largest) return drawn;
  }
  throw_stuck("the uniform integer sampler", kMaxRejections);
}

UniformInteger::UniformInteger(std::int64_t min, std::int64_t max)
    : min_{static_cast<std::uint64_t>(min)}, width_{static_cast<std::uint64_t>(max) - min_} {
  if (max < min) refuse("uniform-int: max {} is below min {}", max, min);
}

std::vector<std::size_t> random_permutation(std::size_t size, Uniforms& uniforms) {
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), std::size_t{0});
  shuffle(std::span{order}, uniforms);
  return order;
}

Bernoulli::Bernoulli(double p) : failure_{1 - parameter::within(p, 0, 1, "bernoulli: p")} {}

FiniteDiscrete::FiniteDiscrete(std::vector<double> weights, FiniteMethod method)
    : ProbabilityTable{std::move(weights)} {
  if (method == FiniteMethod::search) return;
  // Vose's construction: each column that is short is topped up from one that is tall.
  const std::int64_t size = last() + 1;
  columns_.resize(size);
  std::vector<std::int64_t> short_columns;
  std::vector<std::int64_t> tall_columns;
  for (std::int64_t i = 0; i < size; ++i) {
    columns_[i] = {pmf(i) * static_cast<double>(size), i};
    (columns_[i].keep < 1 ? short_columns : tall_columns).push_back(i);
  }
  while (!short_columns.empty() && !tall_columns.empty()) {
    Column& topped_up = columns_[short_columns.back()];
    short_columns.pop_back();
    topped_up.alias = tall_columns.back();
    columns_[topped_up.alias].keep -= 1 - topped_up.keep;
    if (columns_[topped_up.alias].keep < 1) {
      short_columns.push_back(topped_up.alias);
      tall_columns.pop_back();
    }
  }
}

std::int64_t FiniteDiscrete::operator()(Uniforms& uniforms) const {
  if (columns_.empty()) return quantile(uniforms.next());
  const std::uint64_t i = uniform_up_to(uniforms, columns_.size() - 1);
  return uniforms.next() < columns_[i].keep ? static_cast<std::int64_t>(i) : columns_[i].alias;
}

Binomial::Binomial(std::int64_t trials, double p, BinomialMethod method)
    : ProbabilityTable{binomial_table(trials, p)}, trials_{trials}, p_{p}, method_{method} {
  if (method == BinomialMethod::bernoulli_sum) {
    parameter::within(static_cast<double>(trials), 0, kMaxUniformsPerVariate,
                      "binomial: for a sum of Bernoulli trials, n");
  }
}

std::int64_t Binomial::operator()(Uniforms& uniforms) const {
  if (method_ == BinomialMethod::inversion) return quantile(uniforms.next());
  if (method_ == BinomialMethod::normal_approximation) {
    const double centre = static_cast<double>(trials_) * p_;
    const double x = centre + std::sqrt(centre * (1 - p_)) * normal_quantile(uniforms.next());
    return std::clamp<std::int64_t>(std::llround(x), 0, trials_);
  }
  const Bernoulli trial{p_};
  std::int64_t successes = 0;
  for (std::int64_t i = 0; i < trials_; ++i) successes += trial(uniforms) ? 1 : 0;
  return successes;
}

Poisson::Poisson(double mean, PoissonMethod method)
    : ProbabilityTable{poisson_table(mean)}, mean_{mean}, method_{method} {
  if (method == PoissonMethod::arrivals) {
    parameter::within(mean, 0, kMaxUniformsPerVariate, "poisson: for counting arrivals, the mean");
  }
}

std::int64_t Poisson::operator()(Uniforms& uniforms) const {
  if (method_ == PoissonMethod::inversion) return quantile(uniforms.next());
  double time = 0;
  for (std::int64_t arrivals = 0; arrivals <= last(); ++arrivals) {
    time -= std::log(uniforms.next());
    if (time > mean_) return arrivals;
  }
  throw_stuck("the Poisson sampler", last() + 1);
}

Geometric::Geometric(double p, GeometricMethod method)
    : p_{parameter::within(p, 1e-14, 1, "geometric: p")},
      log_failure_{std::log1p(-p)},
      method_{method} {
  if (method == GeometricMethod::trials) {
    parameter::within(p, 1 / kMaxUniformsPerVariate, 1, "geometric: for counting trials, p");
  }
}

std::int64_t Geometric::operator()(Uniforms& uniforms) const {
  if (method_ == GeometricMethod::inversion) return quantile(uniforms.next());
  const auto limit = static_cast<std::int64_t>(100 / p_);  // Reached with probability e^-100.
  for (std::int64_t failures = 0; failures < limit; ++failures) {
    if (uniforms.next() < p_) return failures;
  }
  throw_stuck("the geometric sampler", limit);
}

std::int64_t Geometric::quantile(double u) const {
  return static_cast<std::int64_t>(std::max(std::ceil(std::log1p(-u) / log_failure_) - 1, 0.0));
}

double Geometric::cdf(std::int64_t k) const {
  return k < 0 ? 0 : -std::expm1((static_cast<double>(k) + 1) * log_failure_);
}

double Geometric::survival(std::int64_t k) const {
  return k < 0 ? 1 : std::exp((static_cast<double>(k) + 1) * log_failure_);
}

}  // namespace rngscope
