#include "rngscope/analysis/discrepancy/pair_sums.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/discrepancy/pair_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Four vectors in flight hide the latency of the running products.
using Tag = hn::CappedTag<double, kTilePoints / 4>;
using Vector = hn::Vec<Tag>;
using Lanes = std::array<double, kTilePoints>;

/// One compensated sum for each point of a tile, so the vector width never changes the result.
struct alignas(64) LaneSums {
  Lanes sum{};
  Lanes error{};
};

template <L2Kind kKind>
HWY_INLINE Vector kernel(Vector position, Vector own, const TileCoordinate& other,
                         std::size_t lane) {
  const Tag tag;
  const Vector other_position = hn::Load(tag, &other.position[lane]);
  if constexpr (kKind == L2Kind::star) return hn::Min(position, other_position);
  const Vector d = hn::Abs(hn::Sub(position, other_position));
  if constexpr (kKind == L2Kind::wrap_around) {
    return hn::Add(hn::Set(tag, 1.5), hn::Mul(d, hn::Sub(d, hn::Set(tag, 1.0))));
  }
  const Vector both = hn::Add(own, hn::Load(tag, &other.own[lane]));
  if constexpr (kKind == L2Kind::centered) return hn::Sub(both, d);
  return hn::Add(both, hn::Mul(d, hn::Sub(hn::Mul(d, hn::Set(tag, 0.5)), hn::Set(tag, 0.75))));
}

HWY_INLINE void accumulate(Vector term, LaneSums& sums, std::size_t lane) {
  const Tag tag;
  const Vector before = hn::Load(tag, &sums.sum[lane]);
  const Vector after = hn::Add(before, term);
  const Vector taken = hn::Sub(after, before);
  const Vector lost = hn::Add(hn::Sub(before, hn::Sub(after, taken)), hn::Sub(term, taken));
  hn::Store(after, tag, &sums.sum[lane]);
  hn::Store(hn::Add(hn::Load(tag, &sums.error[lane]), lost), tag, &sums.error[lane]);
}

/// Adds weight * K(row, column) for the first `row_count` points of one tile and all of another.
template <L2Kind kKind>
void add_tile(const TileCoordinate* rows, std::size_t row_count, const TileCoordinate* columns,
              std::size_t dimension, const Lanes& weights, LaneSums& sums) {
  const Tag tag;
  const std::size_t width = hn::Lanes(tag);
  for (std::size_t lane = 0; lane < kTilePoints; lane += 4 * width) {
    for (std::size_t i = 0; i < row_count; ++i) {
      Vector product0 = hn::LoadU(tag, &weights[lane]);
      Vector product1 = hn::LoadU(tag, &weights[lane + width]);
      Vector product2 = hn::LoadU(tag, &weights[lane + 2 * width]);
      Vector product3 = hn::LoadU(tag, &weights[lane + 3 * width]);
      for (std::size_t j = 0; j < dimension; ++j) {
        const Vector position = hn::Set(tag, rows[j].position[i]);
        const Vector own = hn::Set(tag, rows[j].own[i]);
        product0 = hn::Mul(product0, kernel<kKind>(position, own, columns[j], lane));
        product1 = hn::Mul(product1, kernel<kKind>(position, own, columns[j], lane + width));
        product2 = hn::Mul(product2, kernel<kKind>(position, own, columns[j], lane + 2 * width));
        product3 = hn::Mul(product3, kernel<kKind>(position, own, columns[j], lane + 3 * width));
      }
      accumulate(product0, sums, lane);
      accumulate(product1, sums, lane + width);
      accumulate(product2, sums, lane + 2 * width);
      accumulate(product3, sums, lane + 3 * width);
    }
  }
}

template <L2Kind kKind>
DoubleDouble sum_pairs_of(const TiledPoints& points, std::size_t tile) {
  const std::size_t s = points.dimension;
  const TileCoordinate* rows = &points.coordinates[tile * s];
  const std::size_t count = std::min(kTilePoints, points.size - tile * kTilePoints);
  LaneSums sums;
  Lanes weights{};
  std::fill_n(weights.begin(), count, 1.0);
  add_tile<kKind>(rows, count, rows, s, weights, sums);
  weights.fill(2.0);
  for (std::size_t earlier = 0; earlier < tile; ++earlier) {
    add_tile<kKind>(rows, count, &points.coordinates[earlier * s], s, weights, sums);
  }
  DoubleDouble total;
  for (std::size_t lane = 0; lane < kTilePoints; ++lane) {
    total += DoubleDouble{sums.sum[lane]} + sums.error[lane];
  }
  return total;
}

DoubleDouble sum_pairs(const TiledPoints& points, std::size_t tile, L2Kind kind) {
  if (kind == L2Kind::star) return sum_pairs_of<L2Kind::star>(points, tile);
  if (kind == L2Kind::centered) return sum_pairs_of<L2Kind::centered>(points, tile);
  if (kind == L2Kind::wrap_around) return sum_pairs_of<L2Kind::wrap_around>(points, tile);
  return sum_pairs_of<L2Kind::mixture>(points, tile);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(sum_pairs);

DoubleDouble sum_tile_pairs(const TiledPoints& points, std::size_t tile, L2Kind kind) {
  return HWY_DYNAMIC_DISPATCH(sum_pairs)(points, tile, kind);
}

}  // namespace rngscope
#endif
