#include "rngscope/tests_stat/testu01/cells/collision.hpp"

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"
#include "rngscope/tests_stat/testu01/cells/sparse_cells.hpp"

namespace rngscope::testu01 {

void Collision::check() const {
  const CellGrid grid{r, d, t};
  require(grid.is_valid(), "Collision", CellGrid::kRestriction);
  require_sparse("Collision", n, grid.cells(), replications);
  require_poisson_sample("Collision", n, replications);
}

Measurements Collision::run(WordStream& stream) const {
  check();
  const CellGrid grid{r, d, t};
  const std::uint64_t collisions = count_collisions(
      replications, [&](const CellSink& sink) { read_points(stream, n, grid, sink); });
  const double each = expected_collisions(static_cast<double>(n), grid.cells());
  return {poisson_count(collisions, static_cast<double>(replications) * each)};
}

}  // namespace rngscope::testu01
