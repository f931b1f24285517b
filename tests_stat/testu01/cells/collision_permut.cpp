#include "rngscope/tests_stat/testu01/cells/collision_permut.hpp"

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/cells/cell_kernels.hpp"
#include "rngscope/tests_stat/testu01/cells/orderings.hpp"
#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"
#include "rngscope/tests_stat/testu01/cells/sparse_cells.hpp"

namespace rngscope::testu01 {
namespace {

double mean_repeated_orderings(const CollisionPermut& test) {
  return static_cast<double>(test.replications) *
         expected_collisions(static_cast<double>(test.n), ordering_count(test.t));
}

}  // namespace

void CollisionPermut::check() const {
  require(t <= kLongestOrdering, "CollisionPermut", "t <= 16");
  require_sparse("CollisionPermut", n, ordering_count(t), replications);
  require_poisson_sample("CollisionPermut", n, replications);
  require(r >= 0 && r < kSureBits &&
              std::sqrt(mean_repeated_orderings(*this)) * tie_distortion(r, t) <= kHarmlessShift,
          "CollisionPermut", "r >= 0, and small enough for ties to be rare");
}

Measurements CollisionPermut::run(WordStream& stream) const {
  check();
  const std::uint64_t collisions = count_collisions(
      replications, [&](const CellSink& sink) { read_orderings(stream, n, r, t, sink); });
  return {poisson_count(collisions, mean_repeated_orderings(*this))};
}

}  // namespace rngscope::testu01
