#pragma once

#include <utility>

namespace rngscope {

/// The unevaluated sum of two doubles: about 31 digits, by Dekker's and Knuth's exact operations.
/// Inline and free of branches, it is many times faster than a software quadruple.
class DoubleDouble {
 public:
  constexpr DoubleDouble() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): widening is exact, and formulas mix both types.
  constexpr DoubleDouble(double value) : high_{value} {}

  [[nodiscard]] constexpr double value() const { return high_ + low_; }

  friend constexpr DoubleDouble operator-(DoubleDouble a) { return {-a.high_, -a.low_}; }
  friend constexpr DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const double sum = a.high_ + b.high_;
    const double taken = sum - a.high_;
    return normalized(sum, (a.high_ - (sum - taken)) + (b.high_ - taken) + (a.low_ + b.low_));
  }
  friend constexpr DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
  friend constexpr DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const auto [a1, a2] = halves(a.high_);
    const auto [b1, b2] = halves(b.high_);
    const double product = a.high_ * b.high_;
    const double error = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2;
    return normalized(product, error + (a.high_ * b.low_ + a.low_ * b.high_));
  }
  friend constexpr DoubleDouble operator/(DoubleDouble a, double b) {
    const double quotient = a.high_ / b;
    return normalized(quotient, (a - DoubleDouble{quotient} * b).value() / b);
  }
  constexpr DoubleDouble& operator+=(DoubleDouble other) { return *this = *this + other; }
  constexpr DoubleDouble& operator*=(DoubleDouble other) { return *this = *this * other; }

 private:
  constexpr DoubleDouble(double high, double low) : high_{high}, low_{low} {}

  static constexpr DoubleDouble normalized(double large, double small) {
    const double sum = large + small;
    return {sum, small - (sum - large)};
  }
  /// Two parts of 26 bits, whose products are exact. It overflows above 1e300.
  static constexpr std::pair<double, double> halves(double x) {
    const double scaled = (0x1p27 + 1) * x;
    const double high = scaled - (scaled - x);
    return {high, x - high};
  }

  double high_ = 0;
  double low_ = 0;
};

}  // namespace rngscope
