#include "rngscope/analysis/equidistribution/linear_structure.hpp"

#include <bit>

#include "rngscope/analysis/gf2/berlekamp_massey.hpp"

namespace rngscope {
namespace {

/// The minimal polynomial of the lowest output bit.
Gf2Polynomial output_polynomial(const LinearAlgebra& linear) {
  const std::size_t length = 2 * linear.map.dimension();
  std::vector<std::uint64_t> bits(length / 64 + 1);
  Gf2State state = linear.state;
  for (std::size_t i = 0; i < length; ++i) bits[i / 64] |= (linear.map.step(state) & 1) << i % 64;
  const LinearRecurrence recurrence = berlekamp_massey(bits, length);
  std::vector<std::size_t> exponents = Gf2Polynomial{recurrence.connection}.exponents();
  for (std::size_t& exponent : exponents) exponent = recurrence.degree - exponent;
  return Gf2Polynomial::of_terms(exponents);
}

}  // namespace

LinearStructure linear_structure(const LinearAlgebra& linear) {
  const Gf2LinearMap& map = linear.map;
  const std::size_t dimension = map.dimension();
  if (const Gf2Polynomial seen = output_polynomial(linear); seen.degree() == dimension) {
    return {seen, seen, {linear.state}};
  }
  // One bit of one orbit does not show the whole step, so add orbits until they span the space.
  KrylovSpace space{map};
  const Gf2Polynomial minimal = space.add_orbit(linear.state);
  LinearStructure structure{minimal, minimal, {linear.state}};
  for (std::size_t word = 0; word < map.masks.size(); ++word) {
    for (auto bits = map.masks[word]; bits != 0; bits &= bits - 1) {
      if (structure.characteristic.degree() == dimension) return structure;
      Gf2State unit(map.masks.size());
      unit[word] = std::uint64_t{1} << std::countr_zero(bits);
      const Gf2Polynomial factor = space.add_orbit(unit);
      if (factor.degree() == 0) continue;
      structure.characteristic = structure.characteristic * factor;
      structure.spanning.push_back(std::move(unit));
    }
  }
  return structure;
}

}  // namespace rngscope
