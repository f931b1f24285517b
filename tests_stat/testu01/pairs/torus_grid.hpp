#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace rngscope::testu01 {

/// Cuts the first axes of a torus of side 2^32 into cells, so that points within a radius of each
/// other lie in the same or in neighbouring cells. The first axis is cut into slabs of whole bins,
/// a bin being a value of the leading byte. A row is the cells that differ only on the last axis.
class TorusGrid {
 public:
  static constexpr std::size_t kBins = 256;

  /// For n points in t dimensions. The radius is at most 2^30.
  TorusGrid(std::size_t n, std::size_t t, std::uint32_t radius);

  [[nodiscard]] std::size_t cells() const { return cells_; }
  [[nodiscard]] std::size_t slabs() const { return sides_[0]; }
  [[nodiscard]] std::size_t row_length() const { return sides_[axes_ - 1]; }
  [[nodiscard]] std::size_t first_bin(std::size_t slab) const { return slab * kBins / slabs(); }
  /// The share of all pairs of uniform points that lie in the same or in neighbouring cells.
  [[nodiscard]] double share_of_pairs() const;

  [[nodiscard]] std::uint32_t cell_in_slab(const std::uint32_t* point) const {
    std::uint64_t cell = 0;
    for (std::size_t axis = 1; axis < axes_; ++axis) {
      cell = cell * sides_[axis] + (point[axis] * sides_[axis] >> 32);
    }
    return static_cast<std::uint32_t>(cell);
  }

  /// Half of the rows that touch this one: of two that touch, just one lists the other.
  [[nodiscard]] std::vector<std::size_t> rows_ahead(std::size_t row) const;

 private:
  std::array<std::uint64_t, 6> sides_{};
  std::size_t axes_ = 1;
  std::size_t cells_ = 0;
};

}  // namespace rngscope::testu01
