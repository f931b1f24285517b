#pragma once

#include "rngscope/generators/point_sets/point_set.hpp"

namespace rngscope {

/// The rule with z = (1, a, a^2, ...) mod n.
[[nodiscard]] LatticeRule korobov_rule(std::uint64_t n, std::uint64_t a, std::size_t dimension);

[[nodiscard]] PointSetPtr lattice_points(LatticeRule rule,
                                         std::string description = "rank-1 lattice");

/// The tuples (x_0, x_1, ...) / m of x <- a x + c mod m, from each of the m starting states: a
/// Korobov lattice, shifted if c is not 0.
[[nodiscard]] PointSetPtr lcg_tuples(std::uint64_t m, std::uint64_t a, std::uint64_t c,
                                     std::size_t dimension);

}  // namespace rngscope
