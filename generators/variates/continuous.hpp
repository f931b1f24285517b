#pragma once

#include <span>
#include <utility>

#include "rngscope/generators/variates/normal_quantile.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

/// Continuous laws. Each is an immutable value that may be shared between threads: `law(uniforms)`
/// draws one variate, by default as quantile(u) of exactly one uniform. survival(x) = P[X > x] and
/// its inverse upper_quantile() keep their accuracy far in the upper tail. A moment that does not
/// exist is NaN. Constructors throw Error on a bad parameter.
namespace rngscope {

class UniformReal {
 public:
  explicit UniformReal(double min = 0, double max = 1);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const { return min_ + (max_ - min_) * u; }
  [[nodiscard]] double upper_quantile(double q) const { return max_ - (max_ - min_) * q; }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const { return quantile(0.5); }
  [[nodiscard]] double variance() const { return (max_ - min_) * (max_ - min_) / 12; }

 private:
  double min_;
  double max_;
};

class Exponential {
 public:
  explicit Exponential(double rate = 1);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }
  /// A block at a time, with SIMD.
  void fill(Uniforms& uniforms, std::span<double> values) const;

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double variance() const { return mean_ * mean_; }

 private:
  double mean_;
};

/// P[X > x] = exp(-(x / scale)^shape).
class Weibull {
 public:
  explicit Weibull(double shape, double scale = 1);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

 private:
  double shape_;
  double scale_;
};

/// The length of a plane vector of independent normals with deviation sigma.
class Rayleigh : public Weibull {
 public:
  explicit Rayleigh(double sigma = 1);
};

class Cauchy {
 public:
  explicit Cauchy(double location = 0, double scale = 1);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const { return 2 * location_ - quantile(q); }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const { return cdf(2 * location_ - x); }
  [[nodiscard]] double density(double x) const;

 private:
  double location_;
  double scale_;
};

/// The law of maxima: P[X <= x] = exp(-exp(-(x - location) / scale)).
class Gumbel {
 public:
  explicit Gumbel(double location = 0, double scale = 1);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

 private:
  double location_;
  double scale_;
};

enum class NormalMethod {
  inversion,
  box_muller,         ///< Two uniforms a variate; see box_muller_pair() to keep both variates.
  laplace_rejection,  ///< Accepts sqrt(pi / 2e) = 76% of its proposals.
  sum_of_12,          ///< Approximate: its fourth moment is 2.9 and it never passes 6 sigma.
};

class Normal {
 public:
  explicit Normal(double mu = 0, double sigma = 1, NormalMethod method = NormalMethod::inversion);
  double operator()(Uniforms& uniforms) const {
    return method_ == NormalMethod::inversion ? quantile(uniforms.next())
                                              : mu_ + sigma_ * standard(uniforms);
  }
  /// A block at a time, with SIMD if the method is inversion.
  void fill(Uniforms& uniforms, std::span<double> values) const;
  [[nodiscard]] bool approximate() const { return method_ == NormalMethod::sum_of_12; }

  [[nodiscard]] double quantile(double u) const { return mu_ + sigma_ * normal_quantile(u); }
  [[nodiscard]] double upper_quantile(double q) const { return mu_ - sigma_ * normal_quantile(q); }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const { return mu_; }
  [[nodiscard]] double variance() const { return sigma_ * sigma_; }

 private:
  double standard(Uniforms& uniforms) const;

  double mu_;
  double sigma_;
  NormalMethod method_;
};

/// Two independent standard normals from two uniforms.
[[nodiscard]] std::pair<double, double> box_muller_pair(Uniforms& uniforms);

/// exp(X) for X normal with mean mu and deviation sigma.
class Lognormal {
 public:
  explicit Lognormal(double mu = 0, double sigma = 1) : logarithm_{mu, sigma} {}
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

 private:
  Normal logarithm_;
};

}  // namespace rngscope
