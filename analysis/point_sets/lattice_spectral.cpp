#include "rngscope/analysis/point_sets/lattice_spectral.hpp"

#include <cmath>

#include "rngscope/analysis/lattice/dual_lattice.hpp"
#include "rngscope/analysis/lattice/merit.hpp"

namespace rngscope {

PointSpectralFigure lattice_spectral(std::uint64_t n, std::span<const std::uint64_t> z) {
  DualLattice dual{to_big(n)};
  for (const std::uint64_t component : z) dual.add_coordinate({to_big(component % n)});
  const BigInt nu2 = squared_norm(dual.shortest_vector());
  const double log2_ideal = log2_ideal_length(z.size(), std::log2(static_cast<double>(n)));
  return {static_cast<int>(z.size()), nu2.get_str(), std::exp2(log2_of(nu2) / 2 - log2_ideal)};
}

}  // namespace rngscope
