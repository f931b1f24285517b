#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rngscope/core/gf2_polynomial.hpp"

namespace rngscope {

using Gf2State = std::vector<std::uint64_t>;

/// The step of a generator whose transition and output are both linear over GF(2).
struct Gf2LinearMap {
  Gf2State masks;  ///< The bits of each word that belong to the state; the others stay 0.
  int output_bits = 0;
  /// Advances the state and returns the output.
  std::function<std::uint64_t(std::span<std::uint64_t>)> step;

  /// Bits of state.
  [[nodiscard]] std::size_t dimension() const;
  /// g(T) state, where T is the step.
  [[nodiscard]] Gf2State apply(const Gf2Polynomial& g, Gf2State state) const;
};

inline void add_state(Gf2State& target, const Gf2State& other) {
  const std::size_t size = target.size();
  std::uint64_t* words = target.data();
  for (std::size_t i = 0; i < size; ++i) words[i] ^= other[i];
}

/// A subspace closed under the step, grown one orbit at a time by Gaussian elimination on
/// s, Ts, T^2 s... It costs dimension^3 / 64.
class KrylovSpace {
 public:
  /// The map must outlive the space.
  explicit KrylovSpace(const Gf2LinearMap& map) : map_{&map} {}

  /// Adds the orbit of the state, and returns the least polynomial g for which g(T) state was in
  /// the space before. On the first call that is the state's minimal polynomial.
  Gf2Polynomial add_orbit(Gf2State state);

 private:
  struct Row {
    Gf2State vector;
    std::size_t pivot_word = 0;
    std::uint64_t pivot_bit = 0;
    Gf2Polynomial origin;  ///< Gives the vector from the current state, up to earlier orbits.
  };

  const Gf2LinearMap* map_;
  std::vector<Row> rows_;
};

}  // namespace rngscope
