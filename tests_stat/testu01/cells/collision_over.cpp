#include "rngscope/tests_stat/testu01/cells/collision_over.hpp"

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/cells/clumped_poisson.hpp"
#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"
#include "rngscope/tests_stat/testu01/cells/sparse_cells.hpp"

namespace rngscope::testu01 {

void CollisionOver::check() const {
  const CellGrid grid{r, d, t};
  require(grid.is_valid(), "CollisionOver", CellGrid::kRestriction);
  require(t >= 2 && n >= 64 * t, "CollisionOver", "t >= 2 and n >= 64 t");
  require_sparse("CollisionOver", n, grid.cells(), replications);
}

Measurements CollisionOver::run(WordStream& stream) const {
  check();
  const CellGrid grid{r, d, t};
  const std::uint64_t collisions = count_collisions(
      replications, [&](const CellSink& sink) { TupleCircle{stream, n, grid}.read(n, sink); });
  const auto times = static_cast<double>(replications);
  // TestU01's mean is k (x - 1 + e^-x), where x leaves out the tuples that close the circle.
  const double x = static_cast<double>(n - t + 1) / grid.cells();
  const double published = grid.cells() * x * x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5)));
  Measurement measured = poisson_count(collisions, times * published);
  measured.statistic.tails = clumped_poisson_tails(
      collisions, times * expected_collisions(static_cast<double>(n), grid.cells()), 1.0 / d);
  return {measured};
}

}  // namespace rngscope::testu01
