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
});
static_assert(kRevised.back().revision == kBatteryRevision, "list the tests of a new revision");

}  // namespace

bool is_revised_since(std::string_view test, int revision) {
  return is_revised_since(test, "", revision);
}

bool is_revised_since(std::string_view test, std::string_view statistic, int revision) {
  return std::ranges::any_of(kRevised, [&](const Revised& row) {
    return row.revision > revision && (row.test.empty() || row.test == test) &&
           (row.statistic.empty() || row.statistic == statistic);
  });
}

}  // namespace rngscope
