#pragma once

#include <span>

#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/rounding.hpp"

namespace rngscope {

/// Above this share of the law in a typical value, rounding is coarse.
inline constexpr double kCoarseRounding = 1.0 / 16;

/// Of the roundings that the values of a continuous law agree with, the one under which they are
/// likeliest, with a handicap for the rarer kinds. A wrong one is taken only where it explains the
/// values about as well as the true one, so the tests may use the same values.
[[nodiscard]] Rounding likeliest_rounding(const Law& law, std::span<const double> values);

/// The law's probability of a cell, which may reach to infinity.
[[nodiscard]] double mass_of(const Law& law, RoundingCell cell);
/// The share of the law that a typical value stands for.
[[nodiscard]] double typical_mass(const Law& law, const Rounding& rounding);

}  // namespace rngscope
