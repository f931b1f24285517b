#include <algorithm>
#include <cmath>
#include <numeric>

#include "rngscope/analysis/discrepancy/star_discrepancy.hpp"
#include "rngscope/core/digits.hpp"
#include "rngscope/core/integers.hpp"

namespace rngscope {
namespace {

/// Coordinate ascent on the corner of a box: each step moves one side to its best place, in O(n).
class BoxSearch {
 public:
  explicit BoxSearch(const PointTable& points)
      : points_{points},
        order_(points.dimension),
        outside_(points.size()),
        cuts_(points.dimension),
        corner_(points.dimension) {
    std::vector<std::pair<double, std::uint32_t>> column(points.size());
    for (std::size_t j = 0; j < points.dimension; ++j) {
      for (std::uint32_t i = 0; i < column.size(); ++i) column[i] = {points.at(i, j), i};
      std::ranges::sort(column);
      order_[j].reserve(column.size());
      for (const auto& entry : column) order_[j].push_back(entry.second);
    }
  }

  /// The error of a closed or an open box that no single side can make worse.
  double climb(bool closed, std::uint64_t seed) {
    constexpr int kMaxSweeps = 8;
    const std::size_t n = points_.size();
    const std::size_t s = points_.dimension;
    std::ranges::fill(outside_, 0);
    for (std::size_t j = 0; j < s; ++j) {
      // The power keeps the volume of the first box near 1/e in any dimension.
      const double u = static_cast<double>(mix64((seed * s + j + 1) * kGoldenGamma)) * 0x1p-64;
      const double share = std::pow(u, 1 / static_cast<double>(s));
      const auto cut = static_cast<std::size_t>(share * static_cast<double>(n));
      place(j, std::clamp<std::size_t>(cut, 1, n), closed);
    }
    double error = 0;
    for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
      const double before = error;
      for (std::size_t j = 0; j < s; ++j) error = std::max(error, move_side(j, closed));
      if (error <= before && sweep > 0) break;
    }
    return error / static_cast<double>(n);
  }

 private:
  /// The side that keeps the `cut` lowest points: on the last of them, or on the next.
  [[nodiscard]] double side(std::size_t j, std::size_t cut, bool closed) const {
    if (closed) return points_.at(order_[j][cut - 1], j);
    return cut < points_.size() ? points_.at(order_[j][cut], j) : 1;
  }

  void place(std::size_t j, std::size_t cut, bool closed) {
    cuts_[j] = cut;
    corner_[j] = side(j, cut, closed);
    for (std::size_t k = cut; k < points_.size(); ++k) ++outside_[order_[j][k]];
  }

  double move_side(std::size_t j, bool closed) {
    const std::size_t n = points_.size();
    for (std::size_t k = cuts_[j]; k < n; ++k) --outside_[order_[j][k]];
    corner_[j] = static_cast<double>(n);
    const double expected = std::accumulate(corner_.begin(), corner_.end(), 1.0, std::multiplies{});
    double best = -static_cast<double>(n);
    std::size_t best_cut = n;
    const auto consider = [&](std::size_t cut, double count) {
      const double error = (count - expected * side(j, cut, closed)) * (closed ? 1 : -1);
      if (error <= best) return;
      best = error;
      best_cut = cut;
    };
    double count = 0;
    for (std::size_t k = 0; k < n; ++k) {
      if (outside_[order_[j][k]] != 0) continue;
      ++count;
      closed ? consider(k + 1, count) : consider(k, count - 1);
    }
    consider(n, count);
    place(j, best_cut, closed);
    return best;
  }

  const PointTable& points_;
  std::vector<std::vector<std::uint32_t>> order_;  ///< The points, by each coordinate.
  std::vector<std::uint32_t> outside_;             ///< For each point, the sides that exclude it.
  std::vector<std::size_t> cuts_;
  std::vector<double> corner_;
};

/// For each cell of the grid, the points in the box from the origin to its far corner.
std::vector<std::uint32_t> cumulative_counts(const PointTable& points,
                                             std::span<const std::size_t> coordinates,
                                             std::size_t side) {
  std::vector<std::uint32_t> counts(integer_power(side, static_cast<int>(coordinates.size())));
  const auto steps = static_cast<double>(side);
  const auto last = static_cast<int>(side) - 1;
  for (std::size_t i = 0, n = points.size(); i < n; ++i) {
    std::size_t cell = 0;
    for (const std::size_t j : coordinates) {
      cell = cell * side + std::min(static_cast<int>(points.at(i, j) * steps), last);
    }
    ++counts[cell];
  }
  for (std::size_t stride = 1; stride < counts.size(); stride *= side) {
    for (std::size_t start = 0; start < counts.size(); start += stride * side) {
      for (std::size_t cell = start + stride; cell < start + stride * side; ++cell) {
        counts[cell] += counts[cell - stride];
      }
    }
  }
  return counts;
}

}  // namespace

StarDiscrepancy grid_star_bounds(const PointTable& points, std::span<const std::size_t> coordinates,
                                 std::size_t side) {
  const std::vector<std::uint32_t> counts = cumulative_counts(points, coordinates, side);
  const double share = 1 / static_cast<double>(points.size());
  const double step = 1 / static_cast<double>(side);
  std::size_t diagonal = 0;
  for (std::size_t stride = 1; stride < counts.size(); stride *= side) diagonal += stride;

  StarDiscrepancy bounds{0, 0};
  for (std::size_t row = 0; row < counts.size(); row += side) {
    double near_base = step;
    double far_base = step;
    for (std::size_t axis = 1, rest = row / side; axis < coordinates.size(); ++axis, rest /= side) {
      near_base *= static_cast<double>(rest % side) * step;
      far_base *= static_cast<double>(rest % side + 1) * step;
    }
    for (std::size_t k = 0; k < side; ++k) {
      const double near_volume = near_base * static_cast<double>(k);
      const double far_volume = far_base * static_cast<double>(k + 1);
      const double near_share = near_volume > 0 ? counts[row + k - diagonal] * share : 0;
      const double far_share = counts[row + k] * share;
      bounds.lower = std::max(bounds.lower, std::abs(far_share - far_volume));
      bounds.upper =
          std::max(bounds.upper, std::max(far_share - near_volume, far_volume - near_share));
    }
  }
  return bounds;
}

StarDiscrepancy star_bounds(const PointTable& points, const Stop& stop) {
  constexpr double kGridCells = 0x1p23;
  constexpr std::size_t kSearchCoordinates = std::size_t{1} << 24;
  constexpr std::size_t kMaxStarts = 2000;
  const std::size_t s = points.dimension;
  std::vector<std::size_t> all(s);
  std::iota(all.begin(), all.end(), 0);
  const auto side = static_cast<std::size_t>(std::pow(kGridCells, 1 / static_cast<double>(s)));
  StarDiscrepancy bounds = grid_star_bounds(points, all, side);

  BoxSearch search{points};
  const std::size_t starts =
      std::clamp<std::size_t>(kSearchCoordinates / (points.values.size() + s * s), 2, kMaxStarts);
  for (std::size_t start = 0; start < starts && !stop.requested(); ++start) {
    bounds.lower = std::max(bounds.lower, search.climb(start % 2 == 0, start));
  }
  bounds.upper = std::clamp(bounds.upper, bounds.lower, std::max(bounds.lower, 1.0));
  return bounds;
}

}  // namespace rngscope
