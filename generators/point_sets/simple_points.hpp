#pragma once

#include "rngscope/generators/point_sets/point_set.hpp"

/// Sets that are a formula of the index: radical inverses, and the two baselines.
namespace rngscope {

/// The digits of i reflected about the radix point, for i from 0.
[[nodiscard]] PointSetPtr van_der_corput_points(std::uint64_t n, unsigned base);
/// Van der Corput coordinates in the bases 2, 3, 5...
[[nodiscard]] PointSetPtr halton_points(std::uint64_t n, std::size_t dimension);
/// The coordinate i/n, then Halton's.
[[nodiscard]] PointSetPtr hammersley_points(std::uint64_t n, std::size_t dimension);
/// The centres of side^dimension equal cubes. Throws Error above kMaxPoints.
[[nodiscard]] PointSetPtr grid_points(std::uint64_t side, std::size_t dimension);
/// Independent uniform points, from SplitMix64.
[[nodiscard]] PointSetPtr independent_points(std::uint64_t n, std::size_t dimension,
                                             std::uint64_t seed);

}  // namespace rngscope
