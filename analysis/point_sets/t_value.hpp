#pragma once

#include <memory>
#include <span>

#include "rngscope/core/results/point_set_analysis.hpp"
#include "rngscope/core/stop.hpp"
#include "rngscope/generators/point_sets/point_set.hpp"

/// b^m points are a (t, m, s)-net if every cut of the cube into b^k1 x ... x b^ks equal boxes, with
/// k1 + ... + ks <= m - t, puts as many points in each box.
namespace rngscope {

/// A partition of the cube that is refined, and coarsened again, one digit at a time.
class DigitPartition {
 public:
  DigitPartition(unsigned base, int m, std::size_t dimension)
      : base_{base}, m_{m}, dimension_{dimension} {}
  DigitPartition(const DigitPartition&) = delete;
  DigitPartition& operator=(const DigitPartition&) = delete;
  virtual ~DigitPartition() = default;

  [[nodiscard]] unsigned base() const { return base_; }
  [[nodiscard]] int m() const { return m_; }
  [[nodiscard]] std::size_t dimension() const { return dimension_; }

  /// Keeps the first `depth` < m cuts, which were even, and cuts again by a digit of a coordinate.
  /// Returns whether every box still holds as many points.
  [[nodiscard]] virtual bool cut(int depth, std::size_t coordinate, int digit) = 0;
  /// The estimated time of one cut.
  [[nodiscard]] virtual double cut_seconds() const = 0;

 private:
  unsigned base_;
  int m_;
  std::size_t dimension_;
};

/// A cut is even if its row of the matrices is independent of the rows before it.
[[nodiscard]] std::unique_ptr<DigitPartition> matrix_partition(const DigitalNet& net);

/// The first m digits of each coordinate, as one integer; element j holds coordinate j.
using PointCells = std::vector<std::vector<std::uint32_t>>;
/// Points that were rounded for printing, but all lie close to the grid, are put back on it.
[[nodiscard]] PointCells cells_of(const PointTable& points, unsigned base, int m);
/// Counts the base^m points in every box.
[[nodiscard]] std::unique_ptr<DigitPartition> counted_partition(PointCells cells, unsigned base,
                                                                int m);

struct TValue {
  int t = 0;
  bool exact = true;         ///< If not, t is an upper bound.
  double more_seconds = 0;   ///< If not exact: the estimated time to lower the bound by one.
  std::vector<int> witness;  ///< If exact and t > 0: an uneven partition of m - t + 1 digits.
};

/// Of the projection on `coordinates`. It tries all partitions of 1, 2, 3... digits, and stops
/// before it would pass `max_seconds`, by its estimate.
[[nodiscard]] TValue t_value(DigitPartition& partition, std::span<const std::size_t> coordinates,
                             double max_seconds, const Stop& stop = {});
/// Of all coordinates.
[[nodiscard]] TValue t_value(DigitPartition& partition, double max_seconds, const Stop& stop = {});

/// digits[j] is the number of digits of coordinate j; later coordinates are not cut.
[[nodiscard]] bool is_equidistributed(DigitPartition& partition, std::span<const int> digits);

/// Every way to share `total` digits among the coordinates; none if there are more than `limit`.
[[nodiscard]] std::vector<std::vector<int>> partitions_of(int total, std::size_t dimension,
                                                          std::size_t limit);

/// n choose k, as a double that may be infinite.
[[nodiscard]] double count_choices(std::size_t n, std::size_t k);

}  // namespace rngscope
