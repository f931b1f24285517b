#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "rngscope/tests_stat/fit/rows/row_checks.hpp"

/// The laws of what can be counted in one permutation or subset.
namespace rngscope::rows {

/// Class i holds the counts from first + i * 2^shift on. The end classes hold the tails too.
struct CountLaw {
  std::vector<double> probabilities;
  std::size_t first = 0;
  int shift = 0;

  [[nodiscard]] std::size_t class_of(std::size_t count) const {
    return std::min((std::max(count, first) - first) >> shift, probabilities.size() - 1);
  }
};

[[nodiscard]] CountLaw fixed_points_law(std::size_t n);
[[nodiscard]] CountLaw cycles_law(std::size_t n);
/// Places at which an item is followed by the next larger one.
[[nodiscard]] CountLaw successions_law(std::size_t n);
/// Eulerian numbers. Above 1000 items it is their normal limit, whose tails are the heavier.
[[nodiscard]] CountLaw rises_law(std::size_t n);
/// Items that two independent subsets share.
[[nodiscard]] CountLaw overlap_law(std::size_t n, std::size_t k);
/// Items of a subset whose next larger item, round a circle, is in it too.
[[nodiscard]] CountLaw adjacent_items_law(std::size_t n, std::size_t k);

/// One count of each row. Each class, and each tail, has an exact binomial law.
class CountTally {
 public:
  explicit CountTally(CountLaw law) : law_{std::move(law)}, rows_(law_.probabilities.size()) {}

  void add(std::size_t count) { ++rows_[law_.class_of(count)]; }
  [[nodiscard]] std::uint64_t rows_with(std::size_t count) const {
    return rows_[law_.class_of(count)];
  }
  /// `subject` is as in "the number of cycles".
  [[nodiscard]] Statistic statistic(std::string name, std::string_view subject) const;
  void fields(Archive& archive) { archive(rows_); }

 private:
  CountLaw law_;
  std::vector<std::uint64_t> rows_;
};

}  // namespace rngscope::rows
