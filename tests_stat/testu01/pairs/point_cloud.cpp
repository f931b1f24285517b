#include "rngscope/tests_stat/testu01/pairs/point_cloud.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <mutex>
#include <numeric>

#include "rngscope/core/integers.hpp"
#include "rngscope/tests_stat/testu01/chunks.hpp"

namespace rngscope::testu01 {
namespace {

constexpr std::size_t kMostNearPairs = std::size_t{1} << 16;

/// Calls `work` with the count as a constant if it is small, so that short loops over it unroll.
template <class Work>
auto with_small_count(std::size_t count, const Work& work) {
  if (count == 2) return work(std::integral_constant<std::size_t, 2>{});
  if (count == 3) return work(std::integral_constant<std::size_t, 3>{});
  if (count == 4) return work(std::integral_constant<std::size_t, 4>{});
  return work(count);
}

/// Appends the points of a cell and of its two neighbours in a row that wraps around.
void add_three_cells(std::span<const std::uint32_t> starts, std::size_t cell,
                     std::vector<PointRun>& runs) {
  const std::size_t length = starts.size() - 1;
  runs.push_back({starts[std::max<std::size_t>(cell, 1) - 1], starts[std::min(cell + 2, length)]});
  if (cell == 0) runs.push_back({starts[length - 1], starts[length]});
  if (cell + 1 == length) runs.push_back({starts[0], starts[1]});
}

}  // namespace

/// Each limit is on a total or a maximum, so whether it is passed does not depend on the threads.
struct PointCloud::Search {
  TorusGrid grid;
  std::uint32_t radius;
  int sketch_shift = 0;
  std::size_t most_in_cell = 0;
  std::size_t most_survivors = 0;
  std::atomic<std::size_t> survivors = 0;
  std::atomic<bool> crowded = false;
  std::mutex mutex;
  std::vector<NearPair> pairs;
};

PointCloud::PointCloud(std::size_t n, int t)
    : n_{n},
      t_{static_cast<std::size_t>(t)},
      coordinates_{std::make_unique_for_overwrite<std::uint32_t[]>(n * t_)},
      indices_{std::make_unique_for_overwrite<std::uint32_t[]>(n)} {}

void PointCloud::read(WordStream& stream, int r) {
  chunks_.clear();
  const auto sort_by_bin = [&](const Chunk& chunk) {
    return with_small_count(t_, [&chunk, r, sorted = coordinates_.get()](const auto t) {
      const Words words = chunk.words;
      BinStarts starts{static_cast<std::uint32_t>(chunk.first_item)};
      for (std::size_t i = 0; i < words.size(); i += t) ++starts[(words[i] << r >> 24) + 1];
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      BinStarts next = starts;
      for (std::size_t i = 0; i < words.size(); i += t) {
        std::uint32_t* const to = sorted + next[words[i] << r >> 24]++ * t;
        for (std::size_t axis = 0; axis < t; ++axis) to[axis] = words[i + axis] << r;
      }
      return starts;
    });
  };
  fold_chunks(stream, {.count = n_, .words_each = t_}, sort_by_bin,
              [&](const BinStarts& starts) { chunks_.push_back(starts); });
}

template <class Visit>
void PointCloud::for_each_in_slab(const TorusGrid& grid, std::size_t slab,
                                  const Visit& visit) const {
  constexpr std::size_t kChunksAhead = 4;
  constexpr std::size_t kLineWords = 16;
  const std::size_t low = grid.first_bin(slab);
  const std::size_t high = grid.first_bin(slab + 1);
  const std::uint32_t* const coordinates = coordinates_.get();
  const std::size_t t = t_;
  for (std::size_t chunk = 0; chunk < chunks_.size(); ++chunk) {
    // The slab is in pieces too short for the processor to fetch ahead by itself.
    const BinStarts& ahead = chunks_[std::min(chunk + kChunksAhead, chunks_.size() - 1)];
    for (std::size_t i = ahead[low] * t; i < ahead[high] * t; i += kLineWords) {
      __builtin_prefetch(coordinates + i);
    }
    const std::uint32_t end = chunks_[chunk][high];
    for (std::uint32_t i = chunks_[chunk][low]; i < end; ++i) visit(i, coordinates + i * t);
  }
}

void PointCloud::sort_slab(Search& search, std::size_t slab) {
  const TorusGrid grid = search.grid;
  std::vector<std::uint32_t> next(grid.cells() / grid.slabs());
  std::uint32_t* const counts = next.data();
  for_each_in_slab(grid, slab, [=](std::uint32_t /*index*/, const std::uint32_t* coordinates) {
    ++counts[grid.cell_in_slab(coordinates)];
  });
  if (std::ranges::max(next) > search.most_in_cell) {
    search.crowded = true;
    return;
  }
  std::uint32_t before = 0;
  for (const BinStarts& starts : chunks_) before += starts[grid.first_bin(slab)] - starts[0];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), before);
  std::ranges::copy(next, cell_starts_.begin() + slab * next.size());

  // The last axes are sketched, since the grid has used the first.
  const std::size_t first_axis = t_ - sketches_.planes;
  const std::size_t stride = sketches_.stride;
  const int shift = search.sketch_shift;
  std::uint8_t* const bytes = sketches_.bytes.data();
  std::uint32_t* const indices = indices_.get();
  with_small_count(sketches_.planes, [&](const auto planes) {
    for_each_in_slab(grid, slab, [=](std::uint32_t index, const std::uint32_t* coordinates) {
      const std::size_t place = counts[grid.cell_in_slab(coordinates)]++;
      indices[place] = index;
      for (std::size_t j = 0; j < planes; ++j) {
        bytes[j * stride + place] = static_cast<std::uint8_t>(coordinates[first_axis + j] >> shift);
      }
    });
  });
}

void PointCloud::keep_if_near(Search& search, const PointPair& pair) const {
  const std::uint32_t* const a = point(indices_[pair[0]]);
  const std::uint32_t* const b = point(indices_[pair[1]]);
  NearPair near;
  for (std::size_t axis = 0; axis < t_; ++axis) {
    near.distance = std::max(near.distance, std::min(a[axis] - b[axis], b[axis] - a[axis]));
  }
  if (near.distance > search.radius) return;
  std::uint32_t differing = 0;
  for (std::size_t axis = 0; axis < t_; ++axis) {
    differing |= a[axis] ^ b[axis];
    near.hash = hash_word(std::uint64_t{a[axis]} + b[axis], near.hash);
  }
  near.matching_bits = std::countl_zero(differing);
  const std::scoped_lock lock{search.mutex};
  search.pairs.push_back(near);
  if (search.pairs.size() > kMostNearPairs) search.crowded = true;
}

void PointCloud::search_row(Search& search, std::size_t row) const {
  const std::size_t length = search.grid.row_length();
  const auto starts_of = [&](std::size_t any_row) {
    return std::span{cell_starts_}.subspan(any_row * length, length + 1);
  };
  const std::vector<std::size_t> rows_ahead = search.grid.rows_ahead(row);
  const std::span own = starts_of(row);
  std::vector<PointRun> runs;
  std::vector<std::uint8_t> scratch;
  std::vector<PointPair> survivors;
  for (std::size_t cell = 0; cell < length && !search.crowded; ++cell) {
    const std::size_t next = cell + 1 == length ? 0 : cell + 1;
    runs.assign({{own[cell], own[cell + 1]}, {own[next], own[next + 1]}});
    for (const std::size_t other : rows_ahead) add_three_cells(starts_of(other), cell, runs);
    sieve_pairs(sketches_, runs, scratch, survivors);
    if (survivors.empty()) continue;
    search.survivors += survivors.size();
    if (search.survivors > search.most_survivors) search.crowded = true;
    for (std::size_t i = 0; i < survivors.size() && !search.crowded; ++i) {
      keep_if_near(search, survivors[i]);
    }
    survivors.clear();
  }
}

std::optional<std::vector<NearPair>> PointCloud::pairs_within(std::uint32_t radius) {
  // Measuring a survivor misses the cache, and costs as much as sorting some 30 points.
  constexpr double kFewSurvivorsAPoint = 0.01;
  Search search{.grid = {n_, t_, radius}, .radius = radius};
  search.sketch_shift = std::min<int>(24, std::bit_width(radius));
  sketches_.reach = static_cast<int>(radius >> search.sketch_shift) + 1;
  const auto n = static_cast<double>(n_);
  double survivors = 0;
  for (const std::size_t planes : kSketchSizes) {
    if (planes > t_) break;
    sketches_.planes = planes;
    survivors = n * n / 2 * search.grid.share_of_pairs() *
                std::pow((2 * sketches_.reach + 1) / 256.0, static_cast<double>(planes));
    if (survivors < kFewSurvivorsAPoint * n) break;
  }
  // Uniform points pass these limits with a probability below 10^-30.
  search.most_in_cell = 4 * n_ / search.grid.cells() + 100;
  search.most_survivors = static_cast<std::size_t>(8 * survivors + n + 1e6);

  sketches_.stride = n_ + kSketchPadding;
  sketches_.bytes.resize(sketches_.planes * sketches_.stride);
  cell_starts_.resize(search.grid.cells() + 1);
  cell_starts_.back() = static_cast<std::uint32_t>(n_);
  tbb::parallel_for(std::size_t{0}, search.grid.slabs(),
                    [&](std::size_t slab) { sort_slab(search, slab); });
  if (search.crowded) return std::nullopt;
  tbb::parallel_for(std::size_t{0}, search.grid.cells() / search.grid.row_length(),
                    [&](std::size_t row) { search_row(search, row); });
  if (search.crowded) return std::nullopt;
  std::ranges::sort(search.pairs);
  return std::move(search.pairs);
}

}  // namespace rngscope::testu01
