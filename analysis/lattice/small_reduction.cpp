#include "rngscope/analysis/lattice/small_reduction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rngscope {
namespace {

/// LLL with a triangular factor that plane rotations keep up to date, so that a swap costs O(n).
/// Rounding builds up in that factor, and a new pass starts again from the exact basis.
class RotatingReduction {
 public:
  explicit RotatingReduction(const std::vector<std::vector<std::int64_t>>& basis) {
    for (const auto& row : basis) basis_.emplace_back(row.begin(), row.end());
  }

  /// Whether the pass swapped any rows and came to its end.
  bool pass() {
    // Each swap shrinks the product of the leading volumes; this is far more than they allow.
    std::size_t steps_left = 1000 * basis_.size() * basis_.size();
    if (!orthogonalise()) return false;
    bool swapped = false;
    for (std::size_t k = 1; k < basis_.size();) {
      if (--steps_left == 0 || !shorten(k)) return false;
      const double along = factor_[k][k - 1];
      const double across = factor_[k][k];
      const double before = factor_[k - 1][k - 1];
      if (along * along + across * across >= kDelta * before * before) {
        ++k;
      } else {
        swap_down(k);
        swapped = true;
        k = std::max<std::size_t>(k - 1, 1);
      }
    }
    return swapped;
  }

  void copy_to(std::vector<std::vector<std::int64_t>>& basis) const {
    for (std::size_t i = 0; i < basis.size(); ++i) {
      std::ranges::transform(basis_[i], basis[i].begin(),
                             [](double x) { return static_cast<std::int64_t>(x); });
    }
  }

 private:
  using Row = std::vector<double>;
  static constexpr double kDelta = 0.99;
  static constexpr double kEta = 0.51;
  static constexpr double kExactBelow = 0x1p52;

  static void subtract(double times, const Row& row, Row& from, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) from[i] -= times * row[i];
  }

  /// Modified Gram-Schmidt. False if the rows seem dependent.
  bool orthogonalise() {
    const std::size_t size = basis_.size();
    std::vector<Row> frame = basis_;
    factor_.assign(size, Row(size));
    for (std::size_t i = 0; i < size; ++i) {
      Row& rest = frame[i];
      for (std::size_t j = 0; j < i; ++j) {
        factor_[i][j] = std::inner_product(rest.begin(), rest.end(), frame[j].begin(), 0.0);
        subtract(factor_[i][j], frame[j], rest, size);
      }
      factor_[i][i] = std::sqrt(std::inner_product(rest.begin(), rest.end(), rest.begin(), 0.0));
      if (factor_[i][i] == 0) return false;
      for (double& x : rest) x /= factor_[i][i];
    }
    return true;
  }

  /// Size reduction of row k. False if that might take an entry beyond the exact integers.
  bool shorten(std::size_t k) {
    Row& row = factor_[k];
    for (std::size_t j = k; j-- > 0;) {
      if (std::abs(row[j]) <= kEta * std::abs(factor_[j][j])) continue;
      const double ratio = row[j] / factor_[j][j];
      if (!(std::abs(ratio) < kExactBelow)) return false;
      const auto times =
          static_cast<double>(static_cast<std::int64_t>(ratio + std::copysign(0.5, ratio)));
      if (std::abs(times) > 2 && !stays_exact(times, basis_[j], basis_[k])) return false;
      subtract(times, factor_[j], row, j + 1);
      subtract(times, basis_[j], basis_[k], basis_.size());
    }
    return true;
  }

  static bool stays_exact(double times, const Row& row, const Row& from) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (std::abs(times * row[i]) + std::abs(from[i]) >= kExactBelow) return false;
    }
    return true;
  }

  void swap_down(std::size_t k) {
    basis_[k].swap(basis_[k - 1]);
    factor_[k].swap(factor_[k - 1]);
    const double along = factor_[k - 1][k - 1];
    const double across = factor_[k - 1][k];
    const double length = std::sqrt(along * along + across * across);
    const double cosine = along / length;
    const double sine = across / length;
    for (std::size_t i = k - 1; i < factor_.size(); ++i) {
      const double x = factor_[i][k - 1];
      const double y = factor_[i][k];
      factor_[i][k - 1] = cosine * x + sine * y;
      factor_[i][k] = cosine * y - sine * x;
    }
    factor_[k - 1][k] = 0;
  }

  std::vector<Row> basis_;   ///< Integers.
  std::vector<Row> factor_;  ///< The basis in an orthonormal frame that makes it lower triangular.
};

}  // namespace

void lll_reduce_small(std::vector<std::vector<std::int64_t>>& basis) {
  constexpr int kMostPasses = 4;
  RotatingReduction reduction{basis};
  // If it gives up, the rows are still a basis, only less reduced.
  for (int passes = 0; passes < kMostPasses && reduction.pass();) ++passes;
  reduction.copy_to(basis);
}

}  // namespace rngscope
