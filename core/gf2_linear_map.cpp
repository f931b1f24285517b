#include "rngscope/core/gf2_linear_map.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace rngscope {

std::size_t Gf2LinearMap::dimension() const {
  std::size_t bits = 0;
  for (const std::uint64_t mask : masks) bits += std::popcount(mask);
  return bits;
}

Gf2State Gf2LinearMap::apply(const Gf2Polynomial& g, Gf2State state) const {
  Gf2State sum(state.size());
  const std::size_t degree = g.degree();
  for (std::size_t i = 0; i <= degree; ++i) {
    if (g.coefficient(i)) add_state(sum, state);
    step(state);
  }
  return sum;
}

Gf2Polynomial KrylovSpace::add_orbit(Gf2State state) {
  for (Row& row : rows_) row.origin = {};
  for (std::size_t power = 0;; ++power) {
    Row next{.vector = state, .origin = Gf2Polynomial::of_terms({power})};
    for (const Row& row : rows_) {
      if ((next.vector[row.pivot_word] & row.pivot_bit) == 0) continue;
      add_state(next.vector, row.vector);
      next.origin.add(row.origin);
    }
    const auto pivot = std::ranges::find_if(next.vector, [](auto word) { return word != 0; });
    if (pivot == next.vector.end()) return next.origin;
    next.pivot_word = static_cast<std::size_t>(pivot - next.vector.begin());
    next.pivot_bit = std::bit_floor(*pivot);
    rows_.push_back(std::move(next));
    map_->step(state);
  }
}

}  // namespace rngscope
