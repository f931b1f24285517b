#include "rngscope/generators/variates/gamma_beta.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "rngscope/generators/variates/normal_quantile.hpp"
#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {
namespace {

namespace math = boost::math;
namespace policies = math::policies;
using Lenient = policies::policy<policies::promote_double<false>,
                                 policies::overflow_error<policies::ignore_error>,
                                 policies::evaluation_error<policies::ignore_error>>;
using StudentLaw = math::students_t_distribution<double, Lenient>;

double checked_shape(double shape, std::string_view what) {
  return parameter::within(shape, 1e-3, 1e9, what);
}

/// Marsaglia and Tsang (2000), for shape >= 1. It accepts over 95% of its proposals.
double gamma_by_rejection(double shape, Uniforms& uniforms) {
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (std::uint64_t attempt = 0; attempt < kMaxRejections; ++attempt) {
    const double z = normal_quantile(uniforms.next());
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = uniforms.next();
    const double z2 = z * z;
    if (u < 1 - 0.0331 * z2 * z2 || std::log(u) < 0.5 * z2 + d * (1 - v + std::log(v))) {
      return d * v;
    }
  }
  throw_stuck("the gamma sampler", kMaxRejections);
}

/// A gamma variate of shape a is one of shape a + 1 times U^(1/a), which may underflow.
double log_gamma_by_rejection(double shape, Uniforms& uniforms) {
  if (shape >= 1) return std::log(gamma_by_rejection(shape, uniforms));
  const double boosted = gamma_by_rejection(shape + 1, uniforms);
  return std::log(boosted) + std::log(uniforms.next()) / shape;
}

}  // namespace

Gamma::Gamma(double shape, double scale, GammaMethod method)
    : shape_{checked_shape(shape, "gamma: shape")},
      scale_{parameter::positive(scale, "gamma: scale")},
      method_{method} {}

double Gamma::operator()(Uniforms& uniforms) const {
  if (method_ == GammaMethod::inversion) return quantile(uniforms.next());
  return scale_ * (shape_ >= 1 ? gamma_by_rejection(shape_, uniforms)
                               : std::exp(log_gamma_by_rejection(shape_, uniforms)));
}

double Gamma::quantile(double u) const { return scale_ * math::gamma_p_inv(shape_, u, Lenient{}); }
double Gamma::upper_quantile(double q) const {
  return scale_ * math::gamma_q_inv(shape_, q, Lenient{});
}
double Gamma::cdf(double x) const {
  if (x <= 0) return 0;
  return std::isinf(x / scale_) ? 1 : math::gamma_p(shape_, x / scale_, Lenient{});
}
double Gamma::survival(double x) const {
  if (x <= 0) return 1;
  return std::isinf(x / scale_) ? 0 : math::gamma_q(shape_, x / scale_, Lenient{});
}
double Gamma::density(double x) const {
  if (x < 0 || std::isinf(x / scale_)) return 0;
  return math::gamma_p_derivative(shape_, x / scale_, Lenient{}) / scale_;
}

Beta::Beta(double a, double b, GammaMethod method)
    : a_{checked_shape(a, "beta: a")}, b_{checked_shape(b, "beta: b")}, method_{method} {}

double Beta::operator()(Uniforms& uniforms) const {
  if (method_ == GammaMethod::inversion) return quantile(uniforms.next());
  const double log_first = log_gamma_by_rejection(a_, uniforms);
  const double log_second = log_gamma_by_rejection(b_, uniforms);
  // The smaller share is computed first, so that values next to 1 are rounded once.
  const double ratio = std::exp(-std::abs(log_first - log_second));
  const double smaller = ratio / (1 + ratio);
  return log_first < log_second ? smaller : 1 - smaller;
}

double Beta::quantile(double u) const { return math::ibeta_inv(a_, b_, u, Lenient{}); }
double Beta::upper_quantile(double q) const { return math::ibetac_inv(a_, b_, q, Lenient{}); }
double Beta::cdf(double x) const { return math::ibeta(a_, b_, std::clamp(x, 0.0, 1.0), Lenient{}); }
double Beta::survival(double x) const {
  return math::ibetac(a_, b_, std::clamp(x, 0.0, 1.0), Lenient{});
}
double Beta::density(double x) const {
  return x < 0 || x > 1 ? 0 : math::ibeta_derivative(a_, b_, x, Lenient{});
}

StudentT::StudentT(double degrees_of_freedom)
    : freedom_{parameter::within(degrees_of_freedom, 0.5, 1e9, "student-t: df")} {}
double StudentT::quantile(double u) const { return math::quantile(StudentLaw{freedom_}, u); }
double StudentT::cdf(double x) const { return math::cdf(StudentLaw{freedom_}, x); }
double StudentT::density(double x) const { return math::pdf(StudentLaw{freedom_}, x); }
double StudentT::mean() const { return freedom_ > 1 ? 0 : std::nan(""); }
double StudentT::variance() const {
  return freedom_ > 2 ? freedom_ / (freedom_ - 2) : std::nan("");
}

}  // namespace rngscope
