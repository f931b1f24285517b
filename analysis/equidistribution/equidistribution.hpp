#pragma once

#include "rngscope/analysis/equidistribution/linear_structure.hpp"
#include "rngscope/core/results/generator_analysis.hpp"

namespace rngscope {

/// k(v) is the greatest t for which v bits of t successive outputs take every value equally often
/// over all states. It is found for the top v bits and for the bottom v, for every v.
///
/// Method: as power series in 1/x, the outputs of all states, with the polynomial vectors, form a
///         lattice over GF(2)[x], and the longest vector of a reduced basis has degree -k(v)
///         (Couture, L'Ecuyer and Tezuka). A series is held as the state that goes on to produce
///         it, and the basis for v - 1 bits is projected from that for v (Harase).
/// Cost:   about degree * output bits additions of states.
[[nodiscard]] Equidistribution equidistribution_of(const Gf2LinearMap& map,
                                                   const LinearStructure& structure);

}  // namespace rngscope
