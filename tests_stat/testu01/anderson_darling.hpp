#pragma once

#include <cstddef>
#include <span>

#include "rngscope/analysis/probability/tails.hpp"

/// Anderson and Darling's A^2 (JASA 49, 1954) for any number of values from two on.
namespace rngscope::testu01 {

/// Of values of [0, 1] in any order, on every core. As in TestU01, none is nearer to an end than
/// 2^-53.
[[nodiscard]] double anderson_darling_distance(std::span<const double> values);

/// TestU01's approximation to the upper tail.
[[nodiscard]] double published_anderson_darling_p(double distance, std::size_t values);

/// The law for so many values, which holds far out too.
[[nodiscard]] Tails finite_anderson_darling_tails(double distance, std::size_t values);

}  // namespace rngscope::testu01
