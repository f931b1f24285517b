#include "rngscope/tests_stat/batteries/revision.hpp"

#include <algorithm>
#include <array>

namespace rngscope {
namespace {

struct Revised {
  int revision;
  std::string_view test;       ///< Empty for every test.
  std::string_view statistic;  ///< Empty for all of them.
};

constexpr auto kRevised = std::to_array<Revised>({
    {2, "runs"},
    {3, "lattice-relation"},
    {3, "lattice-relation-fine"},
    {3, "fit-tails"},
    {3, "fit-serial"},
    {3, "values-counts"},
    {3, "values-repeats"},
    {3, "values-pairs"},
    {3, "values-runs"},
    {3, "values-gaps"},
    {3, "values-triples"},
    {3, "values-lagged"},
    {4, "", "follow-up"},
    {4, "", "worst pooled parity"},
    {4, "frequent-values"},
    {4, "transient"},
    {4, "matrix-rank-2048-low1"},
    {4, "residues-3-halves"},
    {4, "residues-3-bytes"},
    {4, "far-lags"},
    {4, "bit-pairs"},
    {4, "far-strides"},
    {4, "sliced-points-words"},
    {4, "sliced-points-3d-low"},
    {4, "sliced-points-4d-low"},
    {4, "sliced-points-3d-high"},
    {4, "differences-order-24"},
    {4, "lagged-sum"},
    {4, "lagged-sum-wide"},
    {4, "lagged-sum-widest"},
    {4, "uniformity"},
    {4, "matrix-rank-1024"},
    {4, "matrix-rank-4096"},
    {4, "matrix-rank-2048-low8"},
    {4, "linear-complexity-short"},
    {4, "linear-complexity-long"},
    {4, "short-cycle"},
    {4, "recurrence"},
    {4, "lagged-relation"},
    {4, "lagged-multiplier"},
    {4, "prime-recurrence"},
    {4, "lattice-relation"},
    {4, "lattice-relation-fine"},
    {4, "arx-relation"},
    {4, "arx-relation-wide"},
    {4, "arx-relation-wide-halves"},
    {4, "matrix-rank-8192"},
    {4, "linear-complexity-every-bit"},
    {4, "linear-complexity-longest"},
    {4, "repeated-values-32-high"},
    {4, "repeated-values-64"},
    {4, "repeated-values-32-low"},
    {4, "repeated-values-64-large"},
});
static_assert(kRevised.back().revision == kBatteryRevision, "list the tests of a new revision");

}  // namespace

bool is_revised_since(std::string_view test, std::string_view statistic, int revision) {
  return std::ranges::any_of(kRevised, [&](const Revised& row) {
    return row.revision > revision && (row.test.empty() || row.test == test) &&
           (row.statistic.empty() || row.statistic == statistic);
  });
}

}  // namespace rngscope
