#include "rngscope/generators/variates/normal_quantile.hpp"

#include <algorithm>
#include <cmath>

#include "rngscope/generators/variates/wichura.hpp"

namespace rngscope {
namespace {

/// Estrin's scheme, whose chain of dependent operations is half as long as Horner's.
double polynomial(const std::array<double, 8>& c, double x) {
  const double x2 = x * x;
  const double high = (c[0] * x + c[1]) * x2 + (c[2] * x + c[3]);
  const double low = (c[4] * x + c[5]) * x2 + (c[6] * x + c[7]);
  return high * (x2 * x2) + low;
}

double evaluate(const wichura::Rational& rational, double x) {
  return polynomial(rational.numerator, x) / polynomial(rational.denominator, x);
}

}  // namespace

double normal_quantile(double u) {
  const double q = u - 0.5;
  if (std::abs(q) <= wichura::kCentreWidth) {
    return q * evaluate(wichura::kCentre, wichura::kCentreWidthSquared - q * q);
  }
  const double r = std::sqrt(-std::log(std::min(u, 1 - u)));
  const double x = r <= wichura::kFarTailStart
                       ? evaluate(wichura::kTail, r - wichura::kTailShift)
                       : evaluate(wichura::kFarTail, r - wichura::kFarTailStart);
  return std::copysign(x, q);
}

}  // namespace rngscope
