#pragma once

#include "rngscope/generators/variates/uniforms.hpp"

/// Continuous laws whose quantile is found by iteration, on the terms of continuous.hpp.
namespace rngscope {

/// Rejection is many times faster; inversion takes one uniform and is monotone in it.
enum class GammaMethod { inversion, rejection };

/// Density proportional to x^(shape - 1) exp(-x / scale). Rejection is Marsaglia and Tsang's.
class Gamma {
 public:
  explicit Gamma(double shape, double scale = 1, GammaMethod method = GammaMethod::inversion);
  double operator()(Uniforms& uniforms) const;

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const { return shape_ * scale_; }
  [[nodiscard]] double variance() const { return shape_ * scale_ * scale_; }

 private:
  double shape_;
  double scale_;
  GammaMethod method_;
};

/// Density proportional to x^(a - 1) (1 - x)^(b - 1). Rejection draws two gamma variates.
class Beta {
 public:
  Beta(double a, double b, GammaMethod method = GammaMethod::inversion);
  double operator()(Uniforms& uniforms) const;

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const;
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const { return a_ / (a_ + b_); }
  [[nodiscard]] double variance() const { return mean() * (1 - mean()) / (a_ + b_ + 1); }

 private:
  double a_;
  double b_;
  GammaMethod method_;
};

class StudentT {
 public:
  explicit StudentT(double degrees_of_freedom);
  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }

  [[nodiscard]] double quantile(double u) const;
  [[nodiscard]] double upper_quantile(double q) const { return -quantile(q); }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const { return cdf(-x); }
  [[nodiscard]] double density(double x) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

 private:
  double freedom_;
};

}  // namespace rngscope
