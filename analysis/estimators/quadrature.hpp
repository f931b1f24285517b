#pragma once

#include <cstddef>
#include <functional>

/// Deterministic rules in one dimension: the baselines that Monte Carlo must beat elsewhere.
namespace rngscope {

using RealFunction = std::function<double(double)>;

/// The trapezoid rule on one or more equal intervals. Error O(intervals^-2) for smooth f.
[[nodiscard]] double trapezoid_rule(const RealFunction& f, double from, double to,
                                    std::size_t intervals);
/// Simpson's rule on an even number of intervals. Error O(intervals^-4) for smooth f.
[[nodiscard]] double simpson_rule(const RealFunction& f, double from, double to,
                                  std::size_t intervals);

}  // namespace rngscope
