#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "rngscope/tests_stat/testu01/pairs/pair_sieve.hpp"
#include "rngscope/tests_stat/testu01/pairs/torus_grid.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

struct NearPair {
  std::uint32_t distance = 0;  ///< In the sup norm, on the torus of side 2^32.
  std::uint64_t hash = 0;      ///< Of both points.
  int matching_bits = 0;       ///< The leading bits that agree in every coordinate.

  auto operator<=>(const NearPair&) const = default;
};

/// n points in t dimensions, and the search for their close pairs on every core. Points are sorted
/// into the cells of a grid, those of neighbouring cells are sieved by a sketch of a few bytes, and
/// only the survivors are measured.
class PointCloud {
 public:
  static constexpr std::uint32_t kMaxRadius = 1U << 30;
  static constexpr std::size_t kMaxPoints = std::size_t{1} << 24;

  PointCloud(std::size_t n, int t);

  /// Replaces the points by the stream's next ones, without the r leading bits of each word.
  void read(WordStream& stream, int r);

  /// The pairs at most `radius` apart, nearest first. Uniform points should have no more than 10^4.
  /// Absent if the points are so crowded that the search would be long, which those never are.
  [[nodiscard]] std::optional<std::vector<NearPair>> pairs_within(std::uint32_t radius);

 private:
  using BinStarts = std::array<std::uint32_t, TorusGrid::kBins + 1>;
  struct Search;

  [[nodiscard]] const std::uint32_t* point(std::size_t index) const {
    return coordinates_.get() + index * t_;
  }
  template <class Visit>
  void for_each_in_slab(const TorusGrid& grid, std::size_t slab, const Visit& visit) const;
  void sort_slab(Search& search, std::size_t slab);
  void search_row(Search& search, std::size_t row) const;
  void keep_if_near(Search& search, const PointPair& pair) const;

  std::size_t n_;
  std::size_t t_;
  std::unique_ptr<std::uint32_t[]> coordinates_;  ///< Each chunk's points are sorted by bin.
  std::vector<BinStarts> chunks_;
  // These three are in the order of the cells.
  std::vector<std::uint32_t> cell_starts_;
  std::unique_ptr<std::uint32_t[]> indices_;
  Sketches sketches_;
};

}  // namespace rngscope::testu01
