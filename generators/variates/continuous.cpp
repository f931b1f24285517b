#include "rngscope/generators/variates/continuous.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;

/// -ln(1 - u). The rounding error of 1 - u is added back, which is faster than log1p.
double unit_exponential(double u) {
  const double rounded = 1 - u;
  return (u - (1 - rounded)) - std::log(rounded);
}

double normal_from_laplace(Uniforms& uniforms) {
  for (std::uint64_t attempt = 0; attempt < kMaxRejections; ++attempt) {
    const double signed_uniform = 2 * uniforms.next() - 1;
    const double size = unit_exponential(std::abs(signed_uniform));
    if (uniforms.next() <= std::exp(-0.5 * (size - 1) * (size - 1))) {
      return std::copysign(size, signed_uniform);
    }
  }
  throw_stuck("the normal sampler", kMaxRejections);
}

void fill_by_blocks(Uniforms& uniforms, std::span<double> values,
                    void (*quantiles)(std::span<const double>, std::span<double>), double location,
                    double scale) {
  while (!values.empty()) {
    const auto taken = uniforms.take(values.size());
    const auto block = values.first(taken.size());
    quantiles(taken, block);
    if (location != 0 || scale != 1) {
      for (double& value : block) value = location + scale * value;
    }
    values = values.subspan(taken.size());
  }
}

}  // namespace

UniformReal::UniformReal(double min, double max) : min_{min}, max_{max} {
  parameter::positive(max - min, "uniform: max - min");
}
double UniformReal::cdf(double x) const { return std::clamp((x - min_) / (max_ - min_), 0.0, 1.0); }
double UniformReal::survival(double x) const {
  return std::clamp((max_ - x) / (max_ - min_), 0.0, 1.0);
}
double UniformReal::density(double x) const { return x < min_ || x > max_ ? 0 : 1 / (max_ - min_); }

Exponential::Exponential(double rate)
    : mean_{parameter::finite(1 / parameter::positive(rate, "exponential: rate"),
                              "exponential: 1 / rate")} {}
void Exponential::fill(Uniforms& uniforms, std::span<double> values) const {
  fill_by_blocks(uniforms, values, exponential_quantiles, 0, mean_);
}
double Exponential::quantile(double u) const { return mean_ * unit_exponential(u); }
double Exponential::upper_quantile(double q) const { return -mean_ * std::log(q); }
double Exponential::cdf(double x) const { return x <= 0 ? 0 : -std::expm1(-x / mean_); }
double Exponential::survival(double x) const { return x <= 0 ? 1 : std::exp(-x / mean_); }
double Exponential::density(double x) const { return x < 0 ? 0 : std::exp(-x / mean_) / mean_; }

Weibull::Weibull(double shape, double scale)
    : shape_{parameter::positive(shape, "weibull: shape")},
      scale_{parameter::positive(scale, "weibull: scale")} {}
double Weibull::quantile(double u) const {
  return scale_ * std::pow(unit_exponential(u), 1 / shape_);
}
double Weibull::upper_quantile(double q) const {
  return scale_ * std::pow(-std::log(q), 1 / shape_);
}
double Weibull::cdf(double x) const {
  return x <= 0 ? 0 : -std::expm1(-std::pow(x / scale_, shape_));
}
double Weibull::survival(double x) const {
  return x <= 0 ? 1 : std::exp(-std::pow(x / scale_, shape_));
}
double Weibull::density(double x) const {
  return x < 0 ? 0 : shape_ / scale_ * std::pow(x / scale_, shape_ - 1) * survival(x);
}
double Weibull::mean() const { return scale_ * std::tgamma(1 + 1 / shape_); }
double Weibull::variance() const {
  return scale_ * scale_ * std::tgamma(1 + 2 / shape_) - mean() * mean();
}

Rayleigh::Rayleigh(double sigma)
    : Weibull{2, sqrt2 * parameter::positive(sigma, "rayleigh: sigma")} {}

Cauchy::Cauchy(double location, double scale)
    : location_{parameter::finite(location, "cauchy: location")},
      scale_{parameter::positive(scale, "cauchy: scale")} {}
double Cauchy::quantile(double u) const {
  return location_ + scale_ * (u < 0.5 ? -1 / std::tan(pi * u) : 1 / std::tan(pi * (1 - u)));
}
double Cauchy::cdf(double x) const { return std::atan2(scale_, location_ - x) / pi; }
double Cauchy::density(double x) const {
  const double z = (x - location_) / scale_;
  return 1 / (pi * scale_ * (1 + z * z));
}

Gumbel::Gumbel(double location, double scale)
    : location_{parameter::finite(location, "gumbel: location")},
      scale_{parameter::positive(scale, "gumbel: scale")} {}
double Gumbel::quantile(double u) const { return location_ - scale_ * std::log(-std::log(u)); }
double Gumbel::upper_quantile(double q) const {
  return location_ - scale_ * std::log(unit_exponential(q));
}
double Gumbel::cdf(double x) const { return std::exp(-std::exp((location_ - x) / scale_)); }
double Gumbel::survival(double x) const { return -std::expm1(-std::exp((location_ - x) / scale_)); }
double Gumbel::density(double x) const {
  const double z = (location_ - x) / scale_;
  return std::exp(z - std::exp(z)) / scale_;
}
double Gumbel::mean() const { return location_ + scale_ * std::numbers::egamma; }
double Gumbel::variance() const { return pi * pi * scale_ * scale_ / 6; }

Normal::Normal(double mu, double sigma, NormalMethod method)
    : mu_{parameter::finite(mu, "normal: mu")},
      sigma_{parameter::positive(sigma, "normal: sigma")},
      method_{method} {}

double Normal::standard(Uniforms& uniforms) const {
  if (method_ == NormalMethod::box_muller) return box_muller_pair(uniforms).first;
  if (method_ == NormalMethod::laplace_rejection) return normal_from_laplace(uniforms);
  double sum = -6;
  for (int i = 0; i < 12; ++i) sum += uniforms.next();
  return sum;
}

void Normal::fill(Uniforms& uniforms, std::span<double> values) const {
  if (method_ == NormalMethod::inversion) {
    fill_by_blocks(uniforms, values, normal_quantiles, mu_, sigma_);
    return;
  }
  for (double& value : values) value = (*this)(uniforms);
}

double Normal::cdf(double x) const { return 0.5 * std::erfc((mu_ - x) / (sigma_ * sqrt2)); }
double Normal::survival(double x) const { return 0.5 * std::erfc((x - mu_) / (sigma_ * sqrt2)); }
double Normal::density(double x) const {
  const double z = (x - mu_) / sigma_;
  return std::exp(-0.5 * z * z) / (sigma_ * std::sqrt(2 * pi));
}

std::pair<double, double> box_muller_pair(Uniforms& uniforms) {
  const double radius = std::sqrt(-2 * std::log(uniforms.next()));
  const double angle = 2 * pi * uniforms.next();
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

double Lognormal::quantile(double u) const { return std::exp(logarithm_.quantile(u)); }
double Lognormal::upper_quantile(double q) const { return std::exp(logarithm_.upper_quantile(q)); }
double Lognormal::cdf(double x) const { return x <= 0 ? 0 : logarithm_.cdf(std::log(x)); }
double Lognormal::survival(double x) const { return x <= 0 ? 1 : logarithm_.survival(std::log(x)); }
double Lognormal::density(double x) const {
  return x <= 0 ? 0 : logarithm_.density(std::log(x)) / x;
}
double Lognormal::mean() const { return std::exp(logarithm_.mean() + logarithm_.variance() / 2); }
double Lognormal::variance() const { return std::expm1(logarithm_.variance()) * mean() * mean(); }

}  // namespace rngscope
