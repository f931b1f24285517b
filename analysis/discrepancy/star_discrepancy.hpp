#pragma once

#include <span>

#include "rngscope/core/results/point_set_analysis.hpp"
#include "rngscope/core/stop.hpp"
#include "rngscope/generators/point_sets/point_set.hpp"

/// The star discrepancy: the supremum of |share of the points - volume| over boxes anchored at 0.
/// Points lie in [0, 1]^s. A result means nothing once `stop` is requested.
namespace rngscope {

/// O(n log n) in one dimension, O(n log^3 n) at worst in two, and about n^s / s! above.
[[nodiscard]] double exact_star_discrepancy(const PointTable& points, const Stop& stop = {});
/// Its estimated time on one core.
[[nodiscard]] double exact_star_seconds(std::uint64_t n, std::size_t dimension);

/// Bounds from the boxes whose corners lie on a regular grid of `side` steps an axis: the worst of
/// them, and the most that a box between two of them can reach. O(n s + s side^s).
[[nodiscard]] StarDiscrepancy grid_star_bounds(const PointTable& points,
                                               std::span<const std::size_t> coordinates,
                                               std::size_t side);

/// The finest grid that fits a fixed budget, with the lower bound raised by a local search.
[[nodiscard]] StarDiscrepancy star_bounds(const PointTable& points, const Stop& stop = {});

}  // namespace rngscope
