#include "rngscope/analysis/point_sets/t_value.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "rngscope/core/digits.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

/// Gaussian elimination over GF(2), one row at a time.
class BinaryMatrixPartition final : public DigitPartition {
 public:
  explicit BinaryMatrixPartition(const DigitalNet& net)
      : DigitPartition{2, net.columns(), net.matrices.size()}, rows_(dimension() * m()) {
    for (std::size_t j = 0; j < dimension(); ++j) {
      for (int r = 0; r < std::min(m(), net.digits); ++r) {
        for (int c = 0; c < m(); ++c) {
          rows_[j * m() + r] |= (net.matrices[j][c] >> (net.digits - 1 - r) & 1) << c;
        }
      }
    }
  }

  bool cut(int depth, std::size_t coordinate, int digit) override {
    std::uint64_t row = rows_[coordinate * m() + digit];
    for (int k = 0; k < depth; ++k) row ^= reduced_[k] & -std::uint64_t{(row & pivots_[k]) != 0};
    reduced_[depth] = row;
    pivots_[depth] = row & -row;
    return row != 0;
  }
  [[nodiscard]] double cut_seconds() const override { return 1e-9 * m(); }

 private:
  std::vector<std::uint64_t> rows_;
  std::array<std::uint64_t, 64> reduced_{};
  std::array<std::uint64_t, 64> pivots_{};
};

/// The same modulo a prime, with rows scaled so that no inverse is needed.
class PrimeMatrixPartition final : public DigitPartition {
 public:
  explicit PrimeMatrixPartition(const DigitalNet& net)
      : DigitPartition{net.base, net.columns(), net.matrices.size()},
        rows_(dimension() * m() * m()),
        reduced_(m()),
        pivots_(m()) {
    for (std::size_t j = 0; j < dimension(); ++j) {
      for (int c = 0; c < m(); ++c) {
        const auto digits = column_digits(net, net.matrices[j][c]);
        for (int r = 0; r < std::min(m(), net.digits); ++r) {
          rows_[(j * m() + r) * m() + c] = digits[r];
        }
      }
    }
  }

  bool cut(int depth, std::size_t coordinate, int digit) override {
    auto& row = reduced_[depth];
    const unsigned* given = &rows_[(coordinate * m() + digit) * m()];
    row.assign(given, given + m());
    for (int k = 0; k < depth; ++k) {
      const std::uint64_t excess = row[pivots_[k]];
      const std::uint64_t pivot = reduced_[k][pivots_[k]];
      for (int c = 0; c < m() && excess != 0; ++c) {
        row[c] = (row[c] * pivot + (base() - excess) * reduced_[k][c]) % base();
      }
    }
    pivots_[depth] = std::ranges::find_if(row, [](auto entry) { return entry != 0; }) - row.begin();
    return pivots_[depth] < row.size();
  }
  [[nodiscard]] double cut_seconds() const override { return 3e-9 * m() * m(); }

 private:
  std::vector<unsigned> rows_;
  std::vector<std::vector<std::uint64_t>> reduced_;
  std::vector<std::size_t> pivots_;
};

class CountedPartition final : public DigitPartition {
 public:
  CountedPartition(PointCells cells, unsigned radix, int digits)
      : DigitPartition{radix, digits, cells.size()}, cells_{std::move(cells)}, boxes_(digits + 1) {
    boxes_[0].resize(cells_.front().size());
  }

  bool cut(int depth, std::size_t coordinate, int digit) override {
    const auto& cells = cells_[coordinate];
    const auto& coarse = boxes_[depth];
    auto& fine = boxes_[depth + 1];
    const std::size_t n = cells.size();
    const unsigned b = base();
    const int lower_digits = m() - 1 - digit;
    fine.resize(n);
    if (b == 2) {
      for (std::size_t i = 0; i < n; ++i) fine[i] = 2 * coarse[i] + (cells[i] >> lower_digits & 1);
    } else {
      const auto unit = static_cast<std::uint32_t>(integer_power(b, lower_digits));
      for (std::size_t i = 0; i < n; ++i) fine[i] = b * coarse[i] + cells[i] / unit % b;
    }
    counts_.assign(integer_power(b, depth + 1), 0);
    for (const std::uint32_t box : fine) ++counts_[box];
    return std::ranges::adjacent_find(counts_, std::not_equal_to{}) == counts_.end();
  }
  [[nodiscard]] double cut_seconds() const override {
    return (base() == 2 ? 1e-9 : 4e-9) * static_cast<double>(boxes_[0].size() + 32);
  }

 private:
  PointCells cells_;
  std::vector<std::vector<std::uint32_t>> boxes_;  ///< Each point's box, after each cut.
  std::vector<std::uint32_t> counts_;
};

/// Visits each partition of at most `total` digits once, by cutting the coordinates in order.
struct UnevenSearch {
  DigitPartition& partition;
  std::span<const std::size_t> coordinates;
  const Stop& stop;
  std::vector<int> digits;
  int total = 0;
  double unpolled_seconds = 0;
  double cut_seconds = partition.cut_seconds();

  /// True, with `digits` left as they are, at the first uneven partition or if asked to stop.
  bool finds_one(std::size_t from, int depth) {
    for (std::size_t k = from; k < coordinates.size(); ++k) {
      if (!partition.cut(depth, coordinates[k], digits[k]++) || stopped()) return true;
      if (depth + 1 < total && finds_one(k, depth + 1)) return true;
      --digits[k];
    }
    return false;
  }

  bool stopped() {
    unpolled_seconds += cut_seconds;
    if (unpolled_seconds < 0.01) return false;
    unpolled_seconds = 0;
    return stop.requested();
  }
};

void append_partitions(std::vector<int>& digits, std::size_t from, int left,
                       std::vector<std::vector<int>>& all) {
  if (left == 0) all.push_back(digits);
  for (std::size_t j = from; j < digits.size() && left > 0; ++j) {
    ++digits[j];
    append_partitions(digits, j, left - 1, all);
    --digits[j];
  }
}

}  // namespace

std::unique_ptr<DigitPartition> matrix_partition(const DigitalNet& net) {
  if (net.base == 2) return std::make_unique<BinaryMatrixPartition>(net);
  return std::make_unique<PrimeMatrixPartition>(net);
}

PointCells cells_of(const PointTable& points, unsigned base, int m) {
  // The grid has one digit more than the net, as a sequence that has run on by some points does.
  constexpr double kTolerance = 0.1;
  const auto n = static_cast<double>(integer_power(base, m));
  const double grid = n * base;
  const bool on_grid = std::ranges::all_of(points.values, [&](double x) {
    const double nearest = std::round(x * grid);
    return std::abs(x * grid - nearest) < kTolerance && nearest < grid;
  });
  const double nudge = on_grid ? kTolerance / base : 0;
  PointCells cells(points.dimension, std::vector<std::uint32_t>(points.size()));
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points.dimension; ++j) {
      cells[j][i] = static_cast<std::uint32_t>(std::min(points.at(i, j) * n + nudge, n - 1));
    }
  }
  return cells;
}

std::unique_ptr<DigitPartition> counted_partition(PointCells cells, unsigned base, int m) {
  return std::make_unique<CountedPartition>(std::move(cells), base, m);
}

TValue t_value(DigitPartition& partition, std::span<const std::size_t> coordinates,
               double max_seconds, const Stop& stop) {
  UnevenSearch search{partition, coordinates, stop, std::vector<int>(coordinates.size())};
  double seconds = 0;
  for (search.total = 1; search.total <= partition.m(); ++search.total) {
    const int t_if_uneven = partition.m() - search.total + 1;
    seconds += count_choices(coordinates.size() + search.total, search.total) * search.cut_seconds;
    if (seconds > max_seconds) return {t_if_uneven, false, seconds};
    if (search.finds_one(0, 0)) return {t_if_uneven, !stop.requested(), 0, search.digits};
  }
  return {};
}

TValue t_value(DigitPartition& partition, double max_seconds, const Stop& stop) {
  std::vector<std::size_t> all(partition.dimension());
  std::iota(all.begin(), all.end(), 0);
  return t_value(partition, all, max_seconds, stop);
}

bool is_equidistributed(DigitPartition& partition, std::span<const int> digits) {
  int depth = 0;
  for (std::size_t j = 0; j < digits.size(); ++j) {
    for (int digit = 0; digit < digits[j]; ++digit, ++depth) {
      if (depth == partition.m() || !partition.cut(depth, j, digit)) return false;
    }
  }
  return true;
}

std::vector<std::vector<int>> partitions_of(int total, std::size_t dimension, std::size_t limit) {
  std::vector<std::vector<int>> all;
  if (count_choices(dimension + total - 1, total) > static_cast<double>(limit)) return all;
  std::vector<int> digits(dimension);
  append_partitions(digits, 0, total, all);
  return all;
}

double count_choices(std::size_t n, std::size_t k) {
  if (k > n) return 0;
  double choices = 1;
  for (std::size_t i = 0; i < std::min(k, n - k); ++i) {
    choices = choices * static_cast<double>(n - i) / static_cast<double>(i + 1);
  }
  return choices;
}

}  // namespace rngscope
