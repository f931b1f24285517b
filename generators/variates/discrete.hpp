#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "rngscope/generators/variates/probability_table.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

/// Laws on the integers. Each is an immutable value that may be shared between threads:
/// `law(uniforms)` draws one variate, by default by inversion of exactly one uniform.
/// Constructors throw Error on a bad parameter.
namespace rngscope {

/// An integer from 0 to `largest`, with a relative bias below 2^-40. It increases with the uniform,
/// and takes more only for a range wider than the source's or to reject the uneven remainder.
[[nodiscard]] std::uint64_t uniform_up_to(Uniforms& uniforms, std::uint64_t largest);

/// Both ends included. See uniform_up_to().
class UniformInteger {
 public:
  UniformInteger(std::int64_t min, std::int64_t max);
  std::int64_t operator()(Uniforms& uniforms) const {
    return static_cast<std::int64_t>(min_ + uniform_up_to(uniforms, width_));
  }

 private:
  std::uint64_t min_;
  std::uint64_t width_;
};

/// Puts the items in a uniformly random order (Fisher and Yates).
template <class Item>
void shuffle(std::span<Item> items, Uniforms& uniforms) {
  for (std::size_t size = items.size(); size > 1; --size) {
    std::swap(items[size - 1], items[uniform_up_to(uniforms, size - 1)]);
  }
}

/// 0, ..., size - 1 in a uniformly random order.
[[nodiscard]] std::vector<std::size_t> random_permutation(std::size_t size, Uniforms& uniforms);

class Bernoulli {
 public:
  explicit Bernoulli(double p);
  bool operator()(Uniforms& uniforms) const { return uniforms.next() > failure_; }

 private:
  double failure_;
};

enum class FiniteMethod {
  search,  ///< Inversion, by an indexed search of the cumulative probabilities.
  alias,   ///< Walker's method: two uniforms and no search.
};

/// The index i, from 0, with probability proportional to weights[i].
class FiniteDiscrete : public ProbabilityTable {
 public:
  explicit FiniteDiscrete(std::vector<double> weights, FiniteMethod method = FiniteMethod::search);
  std::int64_t operator()(Uniforms& uniforms) const;

 private:
  struct Column {
    double keep = 1;  ///< The probability of the column's own index.
    std::int64_t alias = 0;
  };
  std::vector<Column> columns_;  ///< Empty if the method is search.
};

/// Binomial and Poisson laws are tabulated down to this share of their largest probability, and
/// give 0 beyond. The table has about 30 entries per standard deviation, which limits the variance.
inline constexpr double kSmallestTabulated = 1e-50;
inline constexpr double kMaxTabulatedVariance = 1e10;

enum class BinomialMethod {
  inversion,
  bernoulli_sum,         ///< One uniform a trial.
  normal_approximation,  ///< Approximate: a normal variate, rounded and clamped.
};

class Binomial : public ProbabilityTable {
 public:
  Binomial(std::int64_t trials, double p, BinomialMethod method = BinomialMethod::inversion);
  std::int64_t operator()(Uniforms& uniforms) const;
  [[nodiscard]] bool approximate() const { return method_ == BinomialMethod::normal_approximation; }

 private:
  std::int64_t trials_;
  double p_;
  BinomialMethod method_;
};

enum class PoissonMethod {
  inversion,
  arrivals,  ///< Counts exponential gaps until they pass the mean.
};

class Poisson : public ProbabilityTable {
 public:
  explicit Poisson(double mean, PoissonMethod method = PoissonMethod::inversion);
  std::int64_t operator()(Uniforms& uniforms) const;

 private:
  double mean_;
  PoissonMethod method_;
};

enum class GeometricMethod { inversion, trials };

/// The number of failures before the first success: 0, 1, 2...
class Geometric {
 public:
  explicit Geometric(double p, GeometricMethod method = GeometricMethod::inversion);
  std::int64_t operator()(Uniforms& uniforms) const;

  [[nodiscard]] std::int64_t quantile(double u) const;
  [[nodiscard]] double pmf(std::int64_t k) const { return k < 0 ? 0 : p_ * survival(k - 1); }
  [[nodiscard]] double cdf(std::int64_t k) const;
  [[nodiscard]] double survival(std::int64_t k) const;
  [[nodiscard]] double mean() const { return (1 - p_) / p_; }
  [[nodiscard]] double variance() const { return (1 - p_) / (p_ * p_); }

 private:
  double p_;
  double log_failure_;
  GeometricMethod method_;
};

}  // namespace rngscope
