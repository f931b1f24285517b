#include "rngscope/tests_stat/testu01/pairs/torus_grid.hpp"

#include <algorithm>
#include <cmath>

namespace rngscope::testu01 {

TorusGrid::TorusGrid(std::size_t n, std::size_t t, std::uint32_t radius) {
  // Emptier cells cost more to visit than they save in comparisons.
  constexpr std::size_t kPointsACell = 24;
  // A further axis triples the runs to compare with, and a short one rules out few pairs.
  constexpr std::size_t kShortSide = 8;
  const std::size_t most = (std::uint64_t{1} << 32) / (std::uint64_t{radius} + 1);
  const std::size_t bins_a_slab = (radius >> 24) + 1;
  cells_ = sides_[0] = std::clamp<std::size_t>(n / kPointsACell, 3, kBins / bins_a_slab);
  while (axes_ < std::min(t, sides_.size())) {
    const std::size_t side = std::min(most, n / kPointsACell / cells_);
    if (side < std::min(most, kShortSide)) break;
    sides_[axes_++] = side;
    cells_ *= side;
  }
}

double TorusGrid::share_of_pairs() const {
  return std::pow(3.0, static_cast<double>(axes_)) / static_cast<double>(cells_);
}

std::vector<std::size_t> TorusGrid::rows_ahead(std::size_t row) const {
  std::vector<std::size_t> around{row};
  std::size_t step = 1;
  for (std::size_t axis = axes_ - 1; axis-- > 0; step *= sides_[axis]) {
    const std::size_t side = sides_[axis];
    const std::size_t here = row / step % side;
    std::vector<std::size_t> wider;
    wider.reserve(3 * around.size());
    for (const std::size_t there : {(here + side - 1) % side, here, (here + 1) % side}) {
      for (const std::size_t other : around) wider.push_back(other - here * step + there * step);
    }
    around = std::move(wider);
  }
  // Opposite directions lie on either side of the row itself.
  around.erase(around.begin(), around.begin() + around.size() / 2 + 1);
  return around;
}

}  // namespace rngscope::testu01
