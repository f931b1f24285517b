#pragma once

#include <span>
#include <vector>

#include "rngscope/analysis/estimators/tally.hpp"

namespace rngscope {

/// A second output of each replication, whose mean is known.
struct ControlVariate {
  std::span<const double> values;
  double mean = 0;
};

struct ControlledEstimate {
  Estimate estimate;
  std::vector<double> coefficients;  ///< One for each control.
  double r_squared = 0;              ///< The share of the variance that the controls remove.
};

/// The mean of output - coefficients . (controls - their means), with the coefficients found by
/// least squares. That costs a bias of O(1 / n); the standard error is that of the regression's
/// intercept. A redundant control is harmless. Throws Error unless every control has one value for
/// each output, and there are at least two outputs more than controls.
[[nodiscard]] ControlledEstimate control_variates(std::span<const double> outputs,
                                                  std::span<const ControlVariate> controls);

}  // namespace rngscope
