#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope {

/// Counts of the pairs of two classifications.
struct CountTable {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<std::uint64_t> counts = std::vector<std::uint64_t>(rows * columns);

  [[nodiscard]] std::uint64_t& at(std::size_t row, std::size_t column) {
    return counts[row * columns + column];
  }
  [[nodiscard]] std::uint64_t at(std::size_t row, std::size_t column) const {
    return counts[row * columns + column];
  }
};

/// Classes from `first` to `last`.
struct ClassRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

struct Dependence {
  double statistic = 0;
  std::uint64_t degrees_of_freedom = 0;
  Tails tails;  ///< Only the upper one is evidence.
  /// The cell that is furthest from what independence gives.
  ClassRange row;
  ClassRange column;
  std::uint64_t observed = 0;
  double expected = 0;
};

/// The G-test of independence with Williams' correction, given the margins. Neighbouring classes
/// are pooled until each cell expects kMinExpectedCount; absent if that leaves no 2 by 2 table. It
/// also holds for the overlapping pairs of one sequence (Anderson and Goodman, 1957).
[[nodiscard]] std::optional<Dependence> test_independence(const CountTable& table);

/// For tables too small for that: Fisher's exact test, two-sided, with each margin cut in two as
/// evenly as it allows. Absent if no table with those margins would have a p-value below 1e-9.
[[nodiscard]] std::optional<Dependence> test_independence_of_halves(const CountTable& table);

/// Of the `good` items, among `total`, that are among `draws` drawn without replacement.
[[nodiscard]] Tails hypergeometric_tails(std::uint64_t count, std::uint64_t draws,
                                         std::uint64_t good, std::uint64_t total);

}  // namespace rngscope
