#pragma once

#include <vector>

#include "rngscope/generators/variates/uniforms.hpp"

namespace rngscope {

/// Density proportional to exp(kappa cos(x - mu)) on [min, min + 2 pi], on the terms of
/// continuous.hpp. It is integrated in panels from either end, so both tails keep their digits.
class VonMises {
 public:
  VonMises(double mu, double kappa, double min);

  double operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }
  [[nodiscard]] double quantile(double u) const { return invert(u, 1 - u); }
  [[nodiscard]] double upper_quantile(double q) const { return invert(1 - q, q); }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double survival(double x) const;
  [[nodiscard]] double density(double x) const;

 private:
  [[nodiscard]] double edge(std::size_t panel) const {
    return min_ + width_ * static_cast<double>(panel);
  }
  [[nodiscard]] std::size_t panel_of(double x) const;
  [[nodiscard]] double mass(double from, double to) const;
  [[nodiscard]] double invert(double below, double above) const;

  double mu_;
  double kappa_;
  double min_;
  double width_;
  double factor_ = 1;
  std::vector<double> below_;  ///< At each edge, as is the next.
  std::vector<double> above_;
};

}  // namespace rngscope
