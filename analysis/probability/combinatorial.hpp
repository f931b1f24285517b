#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

/// Exact laws of counts made from uniform draws. Element k of a result is P[X = k].
namespace rngscope {

[[nodiscard]] std::vector<double> binomial_law(std::size_t trials, double p);
/// Failures before the first success; the last of the `cells` elements holds the whole tail.
[[nodiscard]] std::vector<double> geometric_law(double p, std::size_t cells);
/// Distinct values among `draws` draws from `values`.
[[nodiscard]] std::vector<double> distinct_values_law(std::size_t values, std::size_t draws);
/// Draws until each of `values` has appeared; the last of the `cells` elements holds the tail.
[[nodiscard]] std::vector<double> coupon_collector_law(std::size_t values, std::size_t cells);
/// The highest point of a walk of `steps` steps of +-1 from 0.
[[nodiscard]] std::vector<double> walk_maximum_law(std::size_t steps);
/// Its returns to 0, for an even number of steps.
[[nodiscard]] std::vector<double> walk_returns_law(std::size_t steps);

/// The mean number of `points` that fall in an already occupied one of `cells`.
[[nodiscard]] double expected_collisions(double points, double cells);

}  // namespace rngscope
