#include "rngscope/analysis/estimators/quadrature.hpp"

#include <cmath>

#include "rngscope/core/refuse.hpp"

namespace rngscope {

double trapezoid_rule(const RealFunction& f, double from, double to, std::size_t intervals) {
  if (intervals == 0) refuse("trapezoid rule: needs at least one interval");
  const auto n = static_cast<double>(intervals);
  double sum = (f(from) + f(to)) / 2;
  for (std::size_t i = 1; i < intervals; ++i) {
    sum += f(std::lerp(from, to, static_cast<double>(i) / n));
  }
  return sum * (to - from) / n;
}

double simpson_rule(const RealFunction& f, double from, double to, std::size_t intervals) {
  if (intervals == 0 || intervals % 2 != 0) {
    refuse("Simpson's rule: needs a positive even number of intervals, got {}", intervals);
  }
  const auto n = static_cast<double>(intervals);
  double sum = f(from) + f(to);
  for (std::size_t i = 1; i < intervals; ++i) {
    sum += (i % 2 == 1 ? 4 : 2) * f(std::lerp(from, to, static_cast<double>(i) / n));
  }
  return sum * (to - from) / (3 * n);
}

}  // namespace rngscope
