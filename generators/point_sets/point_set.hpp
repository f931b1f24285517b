#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace rngscope {

/// Beyond this, neighbouring points are the same double.
inline constexpr std::uint64_t kMaxPoints = std::uint64_t{1} << 52;
inline constexpr std::size_t kMaxPointDimension = 100'000;
/// The most coordinates, n * s, that are held in memory at once: 1 GiB.
inline constexpr std::uint64_t kMaxStoredCoordinates = std::uint64_t{1} << 27;

/// The points (i z mod n) / n, for 0 <= i < n.
struct LatticeRule {
  std::uint64_t n = 1;
  std::vector<std::uint64_t> z;
};

/// Generating matrices in a prime base. The digits of coordinate j of point i are matrix j times
/// the digits of i, lowest first.
struct DigitalNet {
  unsigned base = 2;
  int digits = 1;  ///< Rows of each matrix; base^digits <= 2^64.
  /// matrices[j][c] is column c of matrix j, as an integer whose leading digit is row 0.
  std::vector<std::vector<std::uint64_t>> matrices;

  [[nodiscard]] int columns() const { return static_cast<int>(matrices.front().size()); }
};

/// What is known of a point set without computing its points.
struct PointSetInfo {
  std::string description;
  std::uint64_t size = 0;
  std::size_t dimension = 0;
  /// Present if the points are this lattice, up to a shift modulo 1.
  std::optional<LatticeRule> lattice;
  /// Present if the points are the first `size` of this net, up to a digital randomisation.
  std::optional<DigitalNet> net;
  std::vector<unsigned> bases;  ///< Of each coordinate's digits; empty means 2.
  bool seeded = false;          ///< The points depend on a seed.

  [[nodiscard]] unsigned base(std::size_t j) const { return bases.empty() ? 2 : bases[j]; }
};

class PointSet;
using PointSetPtr = std::shared_ptr<const PointSet>;

/// A finite sequence of points in the unit cube. It never changes, so threads may share it.
class PointSet : public std::enable_shared_from_this<PointSet> {
 public:
  explicit PointSet(PointSetInfo info) : info_{std::move(info)} {}
  PointSet(const PointSet&) = delete;
  PointSet& operator=(const PointSet&) = delete;
  virtual ~PointSet() = default;

  [[nodiscard]] const PointSetInfo& info() const { return info_; }
  [[nodiscard]] std::uint64_t size() const { return info_.size; }
  [[nodiscard]] std::size_t dimension() const { return info_.dimension; }

  /// Writes the points from `first` on, one after another, until `rows` is full. The caller keeps
  /// rows.size() a multiple of dimension(), and the points within size().
  virtual void fill(std::uint64_t first, std::span<double> rows) const = 0;

  /// The same points with only these coordinates, which count from 0.
  [[nodiscard]] virtual PointSetPtr project(std::span<const std::size_t> coordinates) const;
  /// The next smaller set of the same construction, by default the first 2^k points; null if there
  /// is none.
  [[nodiscard]] virtual PointSetPtr smaller() const;

 protected:
  [[nodiscard]] PointSetInfo projected_info(std::span<const std::size_t> coordinates) const;

 private:
  PointSetInfo info_;
};

/// Points in memory, one after another.
struct PointTable {
  std::size_t dimension = 1;
  std::vector<double> values;

  [[nodiscard]] std::size_t size() const { return values.size() / dimension; }
  [[nodiscard]] double at(std::size_t point, std::size_t coordinate) const {
    return values[point * dimension + coordinate];
  }
};

/// Throws Error if the set has more than kMaxStoredCoordinates.
[[nodiscard]] PointTable tabulate(const PointSet& set);
[[nodiscard]] PointSetPtr stored_points(PointTable table, std::string description);
/// `count` consecutive points of a set, which must have them.
[[nodiscard]] PointSetPtr point_range(PointSetPtr set, std::uint64_t first, std::uint64_t count);

}  // namespace rngscope
