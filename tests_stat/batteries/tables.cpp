#include "rngscope/tests_stat/batteries/tables.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "rngscope/analysis/identify/arx_relation.hpp"
#include "rngscope/analysis/identify/lagged_multiplier.hpp"
#include "rngscope/analysis/identify/lagged_relation.hpp"
#include "rngscope/analysis/identify/lagged_sum.hpp"
#include "rngscope/analysis/identify/lattice_relation.hpp"
#include "rngscope/analysis/identify/prime_linearity.hpp"
#include "rngscope/analysis/identify/recurrence.hpp"
#include "rngscope/tests_stat/runner/relearning.hpp"
#include "rngscope/tests_stat/streaming/adjacent_repeats.hpp"
#include "rngscope/tests_stat/streaming/birthday_spacings.hpp"
#include "rngscope/tests_stat/streaming/bit_correlation.hpp"
#include "rngscope/tests_stat/streaming/bit_frequency.hpp"
#include "rngscope/tests_stat/streaming/bit_pairs.hpp"
#include "rngscope/tests_stat/streaming/bit_parities.hpp"
#include "rngscope/tests_stat/streaming/collision.hpp"
#include "rngscope/tests_stat/streaming/coupon_collector.hpp"
#include "rngscope/tests_stat/streaming/cycle.hpp"
#include "rngscope/tests_stat/streaming/differences.hpp"
#include "rngscope/tests_stat/streaming/equal_value_gap.hpp"
#include "rngscope/tests_stat/streaming/far_lags.hpp"
#include "rngscope/tests_stat/streaming/far_strides.hpp"
#include "rngscope/tests_stat/streaming/frequent_values.hpp"
#include "rngscope/tests_stat/streaming/gap.hpp"
#include "rngscope/tests_stat/streaming/hamming_dependence.hpp"
#include "rngscope/tests_stat/streaming/hamming_weights.hpp"
#include "rngscope/tests_stat/streaming/linear_complexity.hpp"
#include "rngscope/tests_stat/streaming/matrix_rank.hpp"
#include "rngscope/tests_stat/streaming/maximum_of_t.hpp"
#include "rngscope/tests_stat/streaming/permutation.hpp"
#include "rngscope/tests_stat/streaming/poker.hpp"
#include "rngscope/tests_stat/streaming/position_frequency.hpp"
#include "rngscope/tests_stat/streaming/random_walk.hpp"
#include "rngscope/tests_stat/streaming/recent_repeats.hpp"
#include "rngscope/tests_stat/streaming/relation_search.hpp"
#include "rngscope/tests_stat/streaming/repeated_values.hpp"
#include "rngscope/tests_stat/streaming/residues.hpp"
#include "rngscope/tests_stat/streaming/runs.hpp"
#include "rngscope/tests_stat/streaming/serial.hpp"
#include "rngscope/tests_stat/streaming/sliced_points.hpp"
#include "rngscope/tests_stat/streaming/transient.hpp"
#include "rngscope/tests_stat/streaming/uniformity.hpp"
#include "rngscope/tests_stat/streaming/value_frequency.hpp"
#include "rngscope/tests_stat/values/counts.hpp"
#include "rngscope/tests_stat/values/gaps.hpp"
#include "rngscope/tests_stat/values/lagged.hpp"
#include "rngscope/tests_stat/values/repeats.hpp"
#include "rngscope/tests_stat/values/runs.hpp"
#include "rngscope/tests_stat/values/tuples.hpp"

// Shares are set so that no row costs much more than another; bench/battery prints each cost.
namespace rngscope {
namespace streaming {
namespace {

using enum BitCorrelation::Pairing;
using enum RepeatedValues::Value;
using enum LinearComplexity::Positions;
using SmallBirthday = BirthdaySpacings<std::uint32_t>;
using LargeBirthday = BirthdaySpacings<std::uint64_t>;
using Lags = std::vector<std::size_t>;

constexpr Share kAll{1};
constexpr Share one_in(std::uint64_t blocks) { return {blocks}; }
constexpr Share early_then(std::uint64_t early, std::uint64_t later) {
  return {.one_in = later, .early_one_in = early};
}
/// A search only proposes leads, and late ones have little input left to confirm them.
constexpr Share searching(std::uint64_t one_in, std::uint64_t together = 1) {
  return {one_in, together, 64};
}

Lags lags_from(std::size_t first, std::size_t last) {
  Lags lags(last - first + 1);
  std::iota(lags.begin(), lags.end(), first);
  return lags;
}

constexpr std::uint64_t kEndlessRounds = RoundOptions{}.max_rounds;

/// The rows that take only the start of the input, as an effort has them.
struct OneOff {
  Effort effort;
  bool is_deep = false;

  /// A few large rounds, and more of them if they lean.
  template <class Test>
  [[nodiscard]] TestRow rounds(std::string name, RoundOptions options) const {
    if (effort == Effort::adaptive)
      return always_followed(row<Test>(std::move(name), kAll, options));
    options.max_rounds = kEndlessRounds;
    return row<Test>(std::move(name), kAll, options);
  }
  [[nodiscard]] TestRow slices(std::string name, SlicedPoints::Options options) const {
    if (is_deep || effort == Effort::full) options.most_rounds = kEndlessRounds;
    // Full effort is mostly for inputs of up to 1 GiB, so a round of the largest size must fit in
    // that.
    if (effort == Effort::full) options.log2_bytes = std::min(options.log2_bytes, 30);
    return row<SlicedPoints>(std::move(name), kAll, options);
  }
  /// Run again at each doubling from `bytes` on, which is where that costs little beside the rest.
  [[nodiscard]] TestRow again_from(std::uint64_t bytes, TestRow once) const {
    return relearning(effort == Effort::full ? std::max(bytes / 64, 2 * kMiB) : bytes,
                      std::move(once));
  }
};

// clang-format off
std::vector<TestRow> standard_table(OneOff once) {
  return {
      row<BitFrequency>("bit-frequency", one_in(2)),
      row<PositionFrequency>("position-frequency", one_in(16)),
      row<ValueFrequency>("value-frequency", one_in(16)),
      always_followed(row<FrequentValues>("frequent-values", searching(32))),
      once.again_from(kGiB, row<Uniformity>("uniformity", kAll)),
      row<Transient>("transient", kAll),

      row<Serial>("serial-1d-high", one_in(128), {.field = high(14)}),
      row<Serial>("serial-1d-low", one_in(128), {.field = low(14)}),
      row<Serial>("serial-2d-high", one_in(64), {.field = high(6), .dimensions = 2}),
      row<Serial>("serial-2d-low", one_in(64), {.field = low(6), .dimensions = 2}),
      row<Serial>("serial-3d-high", one_in(64), {.field = high(4), .dimensions = 3}),
      row<Serial>("serial-4d-low", one_in(64), {.field = low(3), .dimensions = 4}),

      row<BitCorrelation>("autocorrelation-short", one_in(32), {.lags = lags_from(1, 16)}),
      row<BitCorrelation>("autocorrelation-medium", early_then(64, 512), {.lags = lags_from(17, 128)}),
      row<BitCorrelation>("autocorrelation-long", early_then(256, 4096), {.lags = lags_from(129, 1024)}),
      row<BitCorrelation>("autocorrelation-powers", one_in(32), {.lags = {32, 64, 128, 256, 512, 1024, 2048, 4096, 8192}}),
      row<BitCorrelation>("cross-correlation", early_then(256, 1024), {.pairing = other_bits, .lags = {0, 1, 2}}),
      row<BitCorrelation>("avalanche", one_in(256), {.pairing = bit_pairs, .lags = {1, 2, 4, 16, 256, 4096}}),
      always_followed(row<FarLags>("far-lags", searching(128, 8))),
      always_followed(row<BitPairs>("bit-pairs", searching(512))),
      row<FarStrides>("far-strides", kAll),

      row<Gap>("gap-high", one_in(128), high(5)),
      row<Gap>("gap-low", one_in(128), low(5)),
      row<EqualValueGap>("equal-value-gap", one_in(32)),
      on_field(low(8), row<EqualValueGap>("equal-value-gap-low8", one_in(32))),
      on_field(low(2), row<EqualValueGap>("equal-value-gap-low2", one_in(16))),

      row<Runs>("runs", one_in(256)),
      row<Permutation>("permutation", one_in(256)),
      row<MaximumOfT>("maximum-of-8", one_in(128), {.log2_t = 3}),
      row<Poker>("poker-high", one_in(128), high(4)),
      row<Poker>("poker-low", one_in(128), low(4)),
      row<CouponCollector>("coupon-collector-high", one_in(256), high(4)),
      row<CouponCollector>("coupon-collector-low", one_in(256), low(4)),

      row<AdjacentRepeats>("adjacent-repeats", one_in(2)),
      row<RecentRepeats>("recent-repeats", one_in(8)),
      row<RepeatedValues>("repeated-values-64", kAll, {.value = wide}),
      row<RepeatedValues>("repeated-values-32-high", kAll, {.value = high_32, .capacity = 1 << 18}),
      row<RepeatedValues>("repeated-values-32-low", one_in(8), {.value = low_32, .capacity = 1 << 18}),
      row<Collision>("collision-2d-high", one_in(128), {.shape = {high(14), 2}, .log2_points = 18}),
      row<Collision>("collision-4d-low", one_in(64), {.shape = {low(7), 4}, .log2_points = 18}),
      row<Collision>("collision-8d-high", one_in(64), {.shape = {high(3), 8}, .log2_points = 16}),
      once.rounds<Collision>("collision-2d-high-large", {.shape = {high(16), 2}, .log2_points = 22, .max_rounds = 1}),
      once.rounds<Collision>("collision-2d-low-large", {.shape = {low(16), 2}, .log2_points = 22, .max_rounds = 1}),
      once.rounds<Collision>("collision-4d-high-large", {.shape = {high(8), 4}, .log2_points = 21, .max_rounds = 1}),
      once.rounds<Collision>("collision-4d-low-large", {.shape = {low(8), 4}, .log2_points = 21, .max_rounds = 1}),

      row<SmallBirthday>("birthday-spacings-1d", one_in(1024), {.shape = {high(32), 1}}),
      row<SmallBirthday>("birthday-spacings-2d-low", one_in(512), {.shape = {low(16), 2}}),
      row<SmallBirthday>("birthday-spacings-4d-low", one_in(256), {.shape = {low(8), 4}}),
      row<SmallBirthday>("birthday-spacings-8d-low", one_in(128), {.shape = {low(4), 8}}),
      row<SmallBirthday>("birthday-spacings-16d-low", one_in(128), {.shape = {low(2), 16}}),
      row<SmallBirthday>("birthday-spacings-16d-high", one_in(128), {.shape = {high(2), 16}}),
      once.rounds<LargeBirthday>("birthday-spacings-2d-high", {.shape = {high(29), 2}, .log2_points = 20, .max_rounds = 2}),
      once.rounds<LargeBirthday>("birthday-spacings-3d-high", {.shape = {high(19), 3}, .log2_points = 20, .max_rounds = 1}),
      once.rounds<LargeBirthday>("birthday-spacings-8d-high", {.shape = {high(7), 8}, .log2_points = 20, .max_rounds = 1}),
      row<SmallBirthday>("birthday-spacings-decimated-64", one_in(8), {.shape = {low(4), 8, 64}}),
      row<SmallBirthday>("birthday-spacings-decimated-1024", kAll, {.shape = {low(4), 8, 1024}}),
      once.slices("sliced-points-words", {.field = high(64), .log2_points = 22, .log2_bytes = 32}),
      once.slices("sliced-points-3d-low", {.field = low(21), .tuple_bits = 63}),
      row<Differences>("differences-stride-1", one_in(256), {.stride = 1, .order = 3}),
      row<Differences>("differences-stride-64", one_in(256), {.stride = 64, .order = 4}),
      row<Differences>("differences-stride-4096", one_in(256), {.stride = 4096, .order = 6}),
      row<Differences>("differences-order-24", one_in(256), {.field = low(32), .stride = 1024, .order = 24}),

      row<MatrixRank>("matrix-rank-64", one_in(256), {.size = 64}),
      row<MatrixRank>("matrix-rank-256", one_in(1024), {.size = 256}),
      once.again_from(64 * kMiB, row<MatrixRank>("matrix-rank-1024", kAll, {.size = 1024, .max_matrices = 2})),
      once.again_from(2 * kGiB, row<MatrixRank>("matrix-rank-4096", kAll, {.size = 4096, .max_matrices = 1})),
      once.again_from(kGiB, on_field(low(8), row<MatrixRank>("matrix-rank-2048-low8", kAll, {.size = 2048, .max_matrices = 1}))),
      on_field(low(1), row<MatrixRank>("matrix-rank-2048-low1", kAll, {.size = 2048, .max_matrices = 1})),
      once.again_from(64 * kMiB, row<LinearComplexity>("linear-complexity-short", kAll, {.words = 4096})),
      once.again_from(2 * kGiB, row<LinearComplexity>("linear-complexity-long", kAll, {.words = 100'000, .fewest_words = 8192, .positions = ends_and_middle})),

      row<HammingWeights>("hamming-weights", one_in(64), {.unit_bytes = 8}),
      row<HammingWeights>("block-frequency", one_in(8), {.unit_bytes = 512}),
      row<HammingWeights>("hamming-distance-1", one_in(32), {.unit_bytes = 8, .xor_lag = 1}),
      row<HammingWeights>("hamming-distance-2", one_in(16), {.unit_bytes = 32, .xor_lag = 2}),
      row<HammingDependence>("hamming-dependence-8", one_in(8), {.unit_bytes = 1, .window = {.step = 4}}),
      row<HammingDependence>("hamming-dependence-16", one_in(16), {.unit_bytes = 2, .window = {.step = 2}}),
      row<HammingDependence>("hamming-dependence-32", one_in(16), {.unit_bytes = 4}),
      row<HammingDependence>("hamming-dependence-64", one_in(8), {.unit_bytes = 8}),
      row<HammingDependence>("hamming-dependence-512", one_in(4), {.unit_bytes = 64, .window = {12}}),
      row<HammingDependence>("hamming-dependence-8192", one_in(8), {.unit_bytes = 1024, .window = {8}}),
      on_field(low(4), row<HammingDependence>("hamming-dependence-low4", one_in(16), {.unit_bytes = 1, .window = {14}})),
      on_field(low(1), row<HammingDependence>("hamming-dependence-low1", one_in(16), {.unit_bytes = 2, .window = {12}})),
      row<HammingDependence>("hamming-changes-8", one_in(32), {.unit_bytes = 1, .window = {.step = 4}, .weighed = Weighed::changes}),
      row<HammingDependence>("hamming-changes-32", one_in(16), {.unit_bytes = 4, .weighed = Weighed::changes}),
      row<HammingDependence>("hamming-changes-64", one_in(16), {.unit_bytes = 8, .weighed = Weighed::changes}),

      row<BitParities>("parities-low1", one_in(2), {.field = low(1)}),
      row<BitParities>("parities-low2", one_in(16), {.field = low(2)}),
      row<BitParities>("parities-low4", one_in(16), {.field = low(4)}),
      row<BitParities>("parities-high2", one_in(16), {.field = high(2)}),
      row<BitParities>("parities-high4", one_in(16), {.field = high(4)}),
      row<BitParities>("parities-halves-low1", one_in(4), {.field = low(1), .halves = true}),
      row<BitParities>("parities-halves-low4", one_in(16), {.field = low(4), .halves = true}),
      row<BitParities>("parities-halves-high4", one_in(32), {.field = high(4), .halves = true}),

      row<Residues>("residues-3", one_in(16), {.modulus = 3, .window = 9}),
      row<Residues>("residues-3-halves", one_in(64), {.unit = Residues::Unit::half_word}),
      row<Residues>("residues-3-bytes", one_in(128), {.unit = Residues::Unit::byte}),
      row<Residues>("residues-5", one_in(32), {.modulus = 5, .window = 6}),
      row<Residues>("residues-17", one_in(32), {.modulus = 17, .window = 3}),

      row<RandomWalk>("random-walk", one_in(512)),
      on_field(high(1), row<RandomWalk>("random-walk-high1", one_in(64))),

      once.again_from(16 * kMiB, row<ShortRecurrence>("short-cycle", kAll, {.search = find_cycle, .values = 1 << 17})),
      row<Cycle>("cycle", kAll),
      once.again_from(256 * kMiB, row<ShortRecurrence>("recurrence", kAll, {.search = find_recurrence, .values = 1 << 15})),
      once.again_from(256 * kMiB, row<LaggedRelation>("lagged-relation", kAll, {.search = find_lagged_relation, .values = kLaggedSearchOutputs})),
      once.again_from(256 * kMiB, row<LaggedRelation>("lagged-multiplier", kAll, {.search = find_lagged_multiplier, .values = kMultiplierSearchOutputs})),
      once.again_from(256 * kMiB, row<LaggedSum>("lagged-sum", kAll, {.search = find_lagged_sum, .values = kSumSearchOutputs})),
      once.again_from(4 * kGiB, row<LaggedSum>("lagged-sum-wide", kAll, {.search = find_wide_lagged_sum, .values = kWideSumSearchOutputs, .fewest_bytes = 128 * kMiB + 1})),
      once.again_from(16 * kMiB, row<LatticeRelation>("prime-recurrence", kAll, {.search = find_prime_recurrence, .values = 2048})),
      once.again_from(512 * kMiB, row<LatticeRelation>("lattice-relation", kAll, {.search = find_lattice, .values = 1024})),
      once.again_from(2 * kGiB, row<LatticeRelation>("lattice-relation-fine", kAll, {.search = find_fine_lattice, .values = 1024, .after_bytes = 128 * kMiB + 1})),
      once.again_from(2 * kGiB, row<ArxRelation>("arx-relation", kAll, {.search = find_arx_relation, .values = kArxSearchOutputs})),
      once.again_from(32 * kGiB, row<ArxRelation>("arx-relation-wide", kAll, {.search = find_wide_arx_relation, .values = kArxSearchOutputs, .fewest_bytes = 128 * kMiB + 1})),
      once.again_from(32 * kGiB, row<ArxRelation>("arx-relation-wide-halves", kAll, {.search = find_wide_arx_relation_in_halves, .values = kArxSearchOutputs, .fewest_bytes = 128 * kMiB + 1})),
  };
}

std::vector<TestRow> deep_additions(OneOff once, std::uint64_t collision_memory) {
  return {
      row<BitCorrelation>("autocorrelation-longest", one_in(4096), {.lags = lags_from(1025, 4096)}),
      row<BitCorrelation>("cross-correlation-long", one_in(512), {.pairing = other_bits, .lags = lags_from(3, 16)}),
      row<RepeatedValues>("repeated-values-64-large", kAll, {.value = wide, .capacity = std::bit_floor(collision_memory / 8)}),
      row<LargeBirthday>("birthday-spacings-2d-large", one_in(64), {.shape = {high(32), 2}, .log2_points = 22}),
      row<LargeBirthday>("birthday-spacings-4d-large", one_in(64), {.shape = {high(16), 4}, .log2_points = 22}),
      row<LargeBirthday>("birthday-spacings-8d-large", one_in(32), {.shape = {low(8), 8}, .log2_points = 22}),
      row<LargeBirthday>("birthday-spacings-12d-large", one_in(32), {.shape = {high(5), 12}, .log2_points = 21}),
      once.slices("sliced-points-3d-high", {.field = high(21), .tuple_bits = 63}),
      once.slices("sliced-points-4d-low", {.field = low(16)}),
      row<SmallBirthday>("birthday-spacings-decimated-4096", kAll, {.shape = {low(4), 8, 4096}}),
      once.again_from(32 * kGiB, row<MatrixRank>("matrix-rank-8192", kAll, {.size = 8192, .max_matrices = 1})),
      once.again_from(32 * kGiB, row<LinearComplexity>("linear-complexity-every-bit", kAll, {.words = 100'000, .fewest_words = 8192})),
      once.again_from(32 * kGiB, row<LinearComplexity>("linear-complexity-longest", kAll, {.words = 1 << 19, .fewest_words = 1 << 17, .positions = ends_and_middle})),
      once.again_from(32 * kGiB, row<LaggedSum>("lagged-sum-widest", kAll, {.search = find_widest_lagged_sum, .values = kWidestSumSearchOutputs, .fewest_bytes = 256 * kMiB})),
  };
}
// clang-format on

}  // namespace
}  // namespace streaming

namespace {

template <class Row>
std::vector<Row> with_deep_shares(std::vector<Row> rows) {
  for (Row& row : rows) row.share.one_in = std::max<std::uint64_t>(1, row.share.one_in / 4);
  return rows;
}

/// `deep` has no last doubling, so its shares are not thinned late.
template <class Row>
std::vector<Row> without_late_thinning(std::vector<Row> rows) {
  for (Row& row : rows) row.share.late_thinning = 1;
  return rows;
}

template <class Row>
std::vector<Row> at_effort(Effort effort, std::vector<Row> rows) {
  if (effort == Effort::full) {
    for (Row& row : rows) row.share = {};
  }
  return rows;
}

}  // namespace

std::vector<TestRow> standard_rows(Effort effort) {
  return at_effort(effort, streaming::standard_table({effort}));
}

std::vector<TestRow> deep_rows(Effort effort, std::uint64_t collision_memory) {
  const streaming::OneOff once{effort, true};
  std::vector<TestRow> rows = with_deep_shares(at_effort(effort, streaming::standard_table(once)));
  std::ranges::move(at_effort(effort, streaming::deep_additions(once, collision_memory)),
                    std::back_inserter(rows));
  return without_late_thinning(std::move(rows));
}

std::vector<TestRow> identify_rows() {
  const std::vector<std::string> names{"bit-frequency",   "autocorrelation",   "cross-correlation",
                                       "repeated-values", "linear-complexity", "cycle",
                                       "lagged",          "prime-recurrence",  "lattice-relation",
                                       "arx-relation",    "far-lags",          "bit-pairs",
                                       "transient"};
  std::vector<TestRow> rows = standard_rows();
  Selection{names, labels_of(rows)}.filter(rows);
  return rows;
}

std::vector<ValueRow> standard_value_rows(Effort effort) {
  return at_effort<ValueRow>(effort,
                             {
                                 value_row<values::Counts>("values-counts", {8}),
                                 value_row<values::Repeats>("values-repeats", {128}),
                                 value_row<values::Tuples>("values-pairs", {64}, {.length = 2}),
                                 value_row<values::Runs>("values-runs", {128}),
                                 value_row<values::Gaps>("values-gaps", {512}),
                                 value_row<values::Tuples>("values-triples", {64}, {.length = 3}),
                                 value_row<values::Lagged>("values-lagged", {1}),
                             });
}

std::vector<ValueRow> deep_value_rows(Effort effort) {
  return without_late_thinning(with_deep_shares(standard_value_rows(effort)));
}

std::vector<ValueRow> identify_value_rows() {
  const std::vector<std::string> names{"values-counts", "values-lagged"};
  std::vector<ValueRow> rows = standard_value_rows();
  Selection{names, labels_of(rows)}.filter(rows);
  return rows;
}

}  // namespace rngscope
