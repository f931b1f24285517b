#include "rngscope/tests_stat/testu01/cells/permutation.hpp"

#include "rngscope/tests_stat/testu01/cells/cell_counts.hpp"
#include "rngscope/tests_stat/testu01/cells/cell_kernels.hpp"
#include "rngscope/tests_stat/testu01/cells/equal_classes.hpp"
#include "rngscope/tests_stat/testu01/cells/orderings.hpp"

namespace rngscope::testu01 {
namespace {

/// Up to 8!, each thread has a table of its own.
constexpr std::size_t kMostOwnOrderings = 40'320;

double pearson_of_orderings(WordStream& stream, const Permutation& test) {
  const auto classes = static_cast<std::size_t>(ordering_count(test.t));
  if (classes > kMostOwnOrderings) {
    return pearson_of_equal<std::uint32_t>(
        count_in_cells(test.n, classes, [&](std::size_t count, const CellSink& sink) {
          read_orderings(stream, count, test.r, test.t, sink);
        }));
  }
  return pearson_of_equal<std::uint64_t>(
      count_groups(stream, {test.n, test.t}, classes,
                   [&](const std::uint32_t* words, std::span<std::uint64_t> orderings) {
                     find_orderings(words, test.r, test.t, orderings);
                   }));
}

}  // namespace

void Permutation::check() const {
  require(t >= 2 && t <= 11, "Permutation", "2 <= t <= 11");
  const double classes = ordering_count(t);
  require(fills_classes(n, classes), "Permutation", kFilledClasses);
  require(n >> 32 == 0 && replications == 1, "Permutation", "n < 2^32 and N = 1");
  require(r >= 0 && r < kSureBits &&
              static_cast<double>(n) * tie_distortion(r, t) <=
                  kHarmlessShift * std::sqrt(2 * (classes - 1)),
          "Permutation", "r >= 0, and small enough for ties to be rare");
}

Measurements Permutation::run(WordStream& stream) const {
  check();
  return {multinomial_fit(pearson_of_orderings(stream, *this), ordering_count(t) - 1, n)};
}

}  // namespace rngscope::testu01
