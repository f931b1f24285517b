#pragma once

#include <algorithm>
#include <boost/math/distributions/laplace.hpp>
#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/pareto.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <cmath>

#include "rngscope/generators/variates/gamma_beta.hpp"

/// Continuous laws on the terms of continuous.hpp, sampled by inversion.
namespace rngscope {

/// One of Boost.Math's, which are defined only inside their support.
template <class Distribution>
class BoostLaw {
 public:
  explicit BoostLaw(Distribution law, double mean, double variance)
      : law_{law}, support_{support(law)}, mean_{mean}, variance_{variance} {}

  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }
  [[nodiscard]] double quantile(double u) const { return boost::math::quantile(law_, u); }
  [[nodiscard]] double upper_quantile(double q) const {
    return boost::math::quantile(complement(law_, q));
  }
  [[nodiscard]] double cdf(double x) const {
    return is_inside(x) ? boost::math::cdf(law_, x) : x > support_.first ? 1 : 0;
  }
  [[nodiscard]] double survival(double x) const {
    return is_inside(x) ? boost::math::cdf(complement(law_, x)) : x > support_.first ? 0 : 1;
  }
  [[nodiscard]] double density(double x) const { return is_inside(x) ? pdf(law_, x) : 0; }
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double variance() const { return variance_; }

 private:
  [[nodiscard]] bool is_inside(double x) const { return x > support_.first && x < support_.second; }

  Distribution law_;
  std::pair<double, double> support_;
  double mean_;
  double variance_;
};

/// A quantile beyond the doubles is infinite.
using Overflowing = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

/// Fisher's F: m X / (m X + n) is Beta(m/2, n/2). Each tail is computed from its own end.
class FisherF {
 public:
  FisherF(double m, double n) : m_{m}, n_{n}, lower_{m / 2, n / 2}, upper_{n / 2, m / 2} {}

  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }
  [[nodiscard]] double quantile(double u) const {
    return n_ / m_ * lower_.quantile(u) / upper_.upper_quantile(u);
  }
  [[nodiscard]] double upper_quantile(double q) const {
    return n_ / m_ * lower_.upper_quantile(q) / upper_.quantile(q);
  }
  [[nodiscard]] double cdf(double x) const {
    return m_ * x > n_ ? upper_.survival(rest(x)) : lower_.cdf(share(x));
  }
  [[nodiscard]] double survival(double x) const {
    return m_ * x > n_ ? upper_.cdf(rest(x)) : lower_.survival(share(x));
  }
  [[nodiscard]] double density(double x) const {
    if (x < 0 || std::isinf(x)) return 0;
    return (m_ * x > n_ ? upper_.density(rest(x)) : lower_.density(share(x))) * m_ / n_ * rest(x) *
           rest(x);
  }
  [[nodiscard]] double mean() const { return n_ > 2 ? n_ / (n_ - 2) : std::nan(""); }
  [[nodiscard]] double variance() const {
    return n_ > 4 ? 2 * mean() * mean() * (m_ + n_ - 2) / (m_ * (n_ - 4)) : std::nan("");
  }

 private:
  [[nodiscard]] double share(double x) const { return x > 0 ? m_ * x / (m_ * x + n_) : 0; }
  [[nodiscard]] double rest(double x) const { return n_ / (m_ * x + n_); }

  double m_;
  double n_;
  Beta lower_;
  Beta upper_;
};

}  // namespace rngscope
