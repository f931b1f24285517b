#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "rngscope/analysis/discrepancy/star_discrepancy.hpp"

// The supremum is reached by a closed box with too many points or an open box with too few, whose
// sides are coordinates of points, or 1. Ties need no care: taking only some of the tied points
// understates a box, and the first or last of them gives its true value.
namespace rngscope {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr std::size_t kMaxRecursion = 1000;

/// The maximum of lines as x grows, with constants added to suffixes of them: a kinetic tournament.
class UpperEnvelope {
 public:
  explicit UpperEnvelope(std::span<const double> slopes)
      : leaves_{std::bit_ceil(slopes.size())}, nodes_(2 * leaves_) {
    for (std::size_t i = 0; i < slopes.size(); ++i) nodes_[leaves_ + i] = {slopes[i], 0};
    for (std::size_t node = leaves_ - 1; node > 0; --node) replay(node);
  }

  double maximum_at(double x) {
    x_ = x;
    refresh(1);
    return nodes_[1].intercept + nodes_[1].slope * x;
  }

  void add_from(std::size_t first, double amount) {
    std::size_t node = leaves_ + first;
    raise(node, amount);
    for (; node > 1; node /= 2) {
      if (node % 2 == 0) raise(node + 1, amount);
      replay(node / 2);
    }
  }

 private:
  /// The highest line of a subtree, without what was added to its ancestors.
  struct Node {
    double slope = 0;
    double intercept = -kInfinity;
    double added = 0;
    double expires = kInfinity;  ///< The first x at which a winner in the subtree is overtaken.
  };

  void raise(std::size_t node, double amount) {
    nodes_[node].intercept += amount;
    nodes_[node].added += amount;
  }

  void replay(std::size_t node) {
    const Node* flat = &nodes_[2 * node];
    const Node* steep = flat + 1;
    if (flat->slope > steep->slope) std::swap(flat, steep);
    double expires = std::min(flat->expires, steep->expires);
    const Node* winner = flat->intercept > steep->intercept ? flat : steep;
    if (winner == flat && steep->slope > flat->slope) {
      const double crossing = (flat->intercept - steep->intercept) / (steep->slope - flat->slope);
      if (crossing > x_) {
        expires = std::min(expires, crossing);
      } else {
        winner = steep;
      }
    }
    const double added = nodes_[node].added;
    nodes_[node] = {winner->slope, winner->intercept + added, added, expires};
  }

  void refresh(std::size_t node) {
    if (nodes_[node].expires > x_) return;
    refresh(2 * node);
    refresh(2 * node + 1);
    replay(node);
  }

  std::size_t leaves_;
  std::vector<Node> nodes_;
  double x_ = 0;
};

/// Sweeps the first coordinate. Each height y is a line in x: count - n x y, or its negative.
double planar_star(const PointTable& points, const Stop& stop) {
  const std::size_t n = points.size();
  const auto scale = static_cast<double>(n);
  std::vector<std::pair<double, double>> by_height(n);
  for (std::size_t i = 0; i < n; ++i) by_height[i] = {points.at(i, 1), points.at(i, 0)};
  std::ranges::sort(by_height);
  std::vector<std::pair<double, std::size_t>> sweep(n);
  std::vector<double> slopes(n + 1, scale);
  for (std::size_t rank = 0; rank < n; ++rank) {
    sweep[rank] = {by_height[rank].second, rank};
    slopes[rank] *= by_height[rank].first;
  }
  std::ranges::sort(sweep);

  double worst = 0;
  {
    UpperEnvelope deficit{slopes};
    for (const auto& [x, rank] : sweep) {
      if (stop.interrupted()) return 0;
      worst = std::max(worst, deficit.maximum_at(x));
      deficit.add_from(rank + 1, -1);
    }
    worst = std::max(worst, deficit.maximum_at(1));
  }
  for (double& slope : slopes) slope = -slope;
  UpperEnvelope excess{slopes};
  for (const auto& [x, rank] : sweep) {
    if (stop.interrupted()) return 0;
    excess.add_from(rank, 1);
    worst = std::max(worst, excess.maximum_at(x));
  }
  return worst / scale;
}

/// Fixes one side of the box after another, keeping the points that are still inside.
class BoxEnumeration {
 public:
  BoxEnumeration(const PointTable& points, const Stop& stop)
      : points_{points}, stop_{stop}, inside_(points.dimension), counts_(points.size() + 1) {
    std::iota(counts_.begin(), counts_.end(), 0.0);
  }

  double run() {
    for (std::size_t i = 0; i < points_.size(); ++i) {
      inside_[0].values.push_back(points_.at(i, 0));
      inside_[0].points.push_back(i);
    }
    std::ranges::sort(inside_[0].values);
    std::ranges::sort(inside_[0].points, {}, [&](std::size_t i) { return points_.at(i, 0); });
    const auto n = static_cast<double>(points_.size());
    descend(0, n, n);
    return worst_ / n;
  }

 private:
  /// Points in the order of one coordinate. The last coordinate needs only the values.
  struct Sorted {
    std::vector<double> values;
    std::vector<std::size_t> points;
  };

  /// `closed` and `open` are n times the volumes, in the coordinates before j, of the smallest and
  /// the largest box that hold just inside_[j].
  void descend(std::size_t j, double closed, double open) {
    const auto& [values, points] = inside_[j];
    const std::size_t count = values.size();
    if (std::max(static_cast<double>(count), open) <= worst_) return;
    if (j + 1 == points_.dimension) {
      finish(values, closed, open);
      return;
    }
    Sorted& next = inside_[j + 1];
    next.values.clear();
    next.points.clear();
    worst_ = std::max(worst_, open * values[0]);
    for (std::size_t k = 0; k < count; ++k) {
      if (j < 2 && k % 64 == 0 && stop_.requested()) return;
      const double value = points_.at(points[k], j + 1);
      const auto place = std::ranges::upper_bound(next.values, value) - next.values.begin();
      next.values.insert(next.values.begin() + place, value);
      if (j + 2 < points_.dimension) next.points.insert(next.points.begin() + place, points[k]);
      descend(j + 1, closed * values[k], open * (k + 1 < count ? values[k + 1] : 1));
    }
  }

  void finish(std::span<const double> values, double closed, double open) {
    double worst = std::max(worst_, open - counts_[values.size()]);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double error =
          std::max(counts_[k + 1] - closed * values[k], open * values[k] - counts_[k]);
      if (error > worst) [[unlikely]]
        worst = error;
    }
    worst_ = worst;
  }

  const PointTable& points_;
  const Stop& stop_;
  std::vector<Sorted> inside_;
  std::vector<double> counts_;  ///< 0, 1, 2... as doubles.
  double worst_ = 0;
};

}  // namespace

double exact_star_discrepancy(const PointTable& points, const Stop& stop) {
  return points.dimension == 2 ? planar_star(points, stop) : BoxEnumeration{points, stop}.run();
}

double exact_star_seconds(std::uint64_t n, std::size_t dimension) {
  const auto size = static_cast<double>(n);
  if (dimension <= 2) return size * (dimension == 1 ? 3e-7 : 3e-6);
  if (dimension > kMaxRecursion) return kInfinity;
  // Boxes with j sides fixed: n + j - 1 choose j.
  double boxes = 1;
  double seconds = 0;
  for (std::size_t j = 1; j <= dimension; ++j) {
    boxes *= (size + static_cast<double>(j) - 1) / static_cast<double>(j);
    seconds += boxes * (j < dimension ? 4e-8 : 8e-10);
  }
  return seconds;
}

}  // namespace rngscope
