#include "rngscope/tests_stat/testu01/cells/cell_counts.hpp"

#include <oneapi/tbb/parallel_for.h>

#include "rngscope/tests_stat/testu01/cells/buckets.hpp"
#include "rngscope/tests_stat/testu01/cells/rounds.hpp"

namespace rngscope::testu01 {

std::vector<std::uint32_t> count_in_cells(
    std::size_t n, std::size_t cells,
    const std::function<void(std::size_t count, const CellSink&)>& read) {
  using Offsets = Buckets<std::uint16_t>;
  // A round passes over the whole table, so it has more points than the table has cells.
  const std::size_t round = std::max<std::size_t>(2 * cells, 1 << 20);
  // Fewer buckets are filled faster; this many counts still fit the second-level cache.
  constexpr int kOffsetBits = 16;
  std::vector<std::uint32_t> counts(cells);
  std::size_t unread = n;
  const auto deal = [](std::uint64_t cell, const auto& put) { put(cell >> kOffsetBits, cell); };
  const auto fill = [&](Offsets& offsets) {
    const std::size_t count = std::min(round, unread);
    read(count, [&](Cells batch) { offsets.add(batch, deal); });
    unread -= count;
  };
  const auto drain = [&](Offsets& offsets) {
    tbb::parallel_for(std::size_t{0}, ((cells - 1) >> kOffsetBits) + 1, [&](std::size_t bucket) {
      Offsets::Pieces pieces;
      offsets.list(bucket, pieces);
      std::uint32_t* const slice = &counts[bucket << kOffsetBits];
      Offsets::fetch(pieces, [slice](std::uint16_t offset) { ++slice[offset]; });
    });
    offsets.clear();
  };
  fill_and_drain<Offsets>((n + round - 1) / round, fill, drain);
  return counts;
}

std::vector<std::uint64_t> count_groups(
    WordStream& stream, const Items& items, std::size_t cells,
    const std::function<void(const std::uint32_t*, std::span<std::uint64_t>)>& find) {
  return count_classes(stream, items, cells,
                       [&](const Chunk& chunk, std::span<std::uint64_t> counts) {
                         for_each_batch(chunk, std::cref(find), [counts](Cells batch) {
                           for (const std::uint64_t cell : batch) ++counts[cell];
                         });
                       });
}

}  // namespace rngscope::testu01
