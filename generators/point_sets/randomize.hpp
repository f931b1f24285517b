#pragma once

#include "rngscope/generators/point_sets/point_set.hpp"

namespace rngscope {

/// Each makes every point uniform on the cube. The digital ones work in each coordinate's own base,
/// and keep the t-value of a net.
enum class Randomization {
  none,
  shift,            ///< Adds one uniform point modulo 1, which keeps a lattice.
  shift_baker,      ///< The shift, then the baker's transform 1 - |2x - 1|.
  digital_shift,    ///< Adds one uniform point digit by digit.
  matrix_scramble,  ///< A random lower triangular matrix on the digits, then a digital shift.
  nested_scramble,  ///< Owen's: permutes each digit, independently for all values of those before.
};

/// A randomised view of the set. Different seeds, consecutive ones included, give independent
/// replicates. Its cost does not grow with n, so call it once for each replicate.
[[nodiscard]] PointSetPtr randomize(PointSetPtr set, Randomization how, std::uint64_t seed);

/// The usual choice: a matrix scramble for nets and radical inverses, else a shift.
[[nodiscard]] Randomization usual_randomization(const PointSet& set);

/// "left matrix scramble and digital shift".
[[nodiscard]] std::string describe(Randomization how);

}  // namespace rngscope
