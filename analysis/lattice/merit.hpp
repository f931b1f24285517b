#pragma once

#include <cstddef>

namespace rngscope {

inline constexpr std::size_t kMaxSpectralDimension = 48;

/// log2 of the longest that the shortest dual vector can be, for a lattice with 2^log2_density
/// points in the unit cube of 2 to kMaxSpectralDimension dimensions: sqrt(gamma_t) density^(1/t).
/// gamma_t is Hermite's constant up to t = 8, and Rogers' bound on it above.
[[nodiscard]] double log2_ideal_length(std::size_t dimension, double log2_density);

}  // namespace rngscope
