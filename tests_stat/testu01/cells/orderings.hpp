#pragma once

#include <cmath>
#include <cstddef>

#include "rngscope/tests_stat/testu01/cells/cell_grid.hpp"

/// The law of the ordering of t uniforms.
namespace rngscope::testu01 {

[[nodiscard]] inline double ordering_count(std::size_t t) {
  double count = 1;
  for (std::size_t i = 2; i <= t; ++i) count *= static_cast<double>(i);
  return count;
}

/// The mean square of the relative error that ties give to the orderings' probabilities, on the
/// coarsest source. Among M values, each of the t - 1 pairs of neighbours in rank adds or takes
/// t / (2 M), as its tie falls.
[[nodiscard]] inline double tie_distortion(int r, std::size_t t) {
  const double step = std::ldexp(static_cast<double>(t) / 2, r - kSureBits);
  return static_cast<double>(t - 1) * step * step;
}

/// Ties may move a statistic by so many standard deviations: a twentieth of a far tail.
inline constexpr double kHarmlessShift = 0.01;

}  // namespace rngscope::testu01
