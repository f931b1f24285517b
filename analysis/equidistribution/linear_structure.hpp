#pragma once

#include <vector>

#include "rngscope/generators/engines/algebra.hpp"

namespace rngscope {

/// The polynomials of a GF(2)-linear step, found by running it.
struct LinearStructure {
  Gf2Polynomial characteristic;
  Gf2Polynomial minimal;           ///< Of the current state.
  std::vector<Gf2State> spanning;  ///< States whose orbits together span the state space.
};

[[nodiscard]] LinearStructure linear_structure(const LinearAlgebra& linear);

}  // namespace rngscope
