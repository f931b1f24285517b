#pragma once

#include <span>
#include <string>
#include <vector>

#include "rngscope/reports/document.hpp"

namespace rngscope {

struct AxisTick {
  double value = 0;
  std::string label;
};

/// An axis whose limits are settled: it places values and chooses round ones to label.
class PlacedAxis {
 public:
  /// The limits that `axis` leaves open come from `values`.
  PlacedAxis(const Axis& axis, std::span<const double> values);

  /// False for what the scale has no place for: NaN, infinity, or zero on a logarithmic one.
  [[nodiscard]] bool can_place(double value) const;
  /// 0 at the lower limit and 1 at the upper. What is far outside is drawn in.
  [[nodiscard]] double position(double value) const;
  /// Every category, or at most about `wanted` numbers.
  [[nodiscard]] std::vector<AxisTick> ticks(int wanted) const;

 private:
  [[nodiscard]] double transform(double value) const;
  [[nodiscard]] std::vector<AxisTick> power_ticks(int wanted) const;

  Axis axis_;
  double low_ = 0;  ///< Transformed, like `high_`.
  double high_ = 1;
};

}  // namespace rngscope
