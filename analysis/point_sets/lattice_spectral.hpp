#pragma once

#include <cstdint>
#include <span>

#include "rngscope/core/results/point_set_analysis.hpp"

namespace rngscope {

inline constexpr int kUsualSpectralDimensions = 8;
inline constexpr int kMaxLatticeSpectralDimensions = 32;
/// The estimated time of the test in two or three dimensions.
inline constexpr double kLatticeSpectralSeconds = 1e-4;

/// The spectral test of the points i z / n in z.size() >= 2 dimensions: the shortest h != 0 with
/// h . z = 0 mod n, against the longest that a lattice of n distinct points can have.
[[nodiscard]] PointSpectralFigure lattice_spectral(std::uint64_t n,
                                                   std::span<const std::uint64_t> z);

}  // namespace rngscope
