#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/cells/cell_grid.hpp"
#include "rngscope/tests_stat/testu01/chunks.hpp"

/// The ways in which words become the numbers of cells.
namespace rngscope::testu01 {

using Cells = std::span<const std::uint64_t>;
inline constexpr std::size_t kCellBatch = 512;
/// Is given at most kCellBatch cells at a time, in any order and on several threads at once.
using CellSink = std::function<void(Cells)>;

/// For each batch of a chunk's items, calls `find(their words, room for their cells)` and then
/// `use(the cells)`.
template <class Find, class Use>
void for_each_batch(const Chunk& chunk, Find find, const Use& use) {
  std::array<std::uint64_t, kCellBatch> room;
  const std::size_t words_each = chunk.words.size() / chunk.items;
  for (std::size_t first = 0; first < chunk.items; first += kCellBatch) {
    const std::span cells{room.data(), std::min(kCellBatch, chunk.items - first)};
    find(&chunk.words[first * words_each], cells);
    use(Cells{cells});
  }
}

/// Points of t words each.
void read_points(WordStream& stream, std::size_t count, const CellGrid& grid, const CellSink& sink);
/// Orderings of t words each.
void read_orderings(WordStream& stream, std::size_t count, int r, std::size_t t,
                    const CellSink& sink);

/// The n overlapping t-tuples of n >= t words that are laid on a circle.
class TupleCircle {
 public:
  /// Reads the first t - 1 words.
  TupleCircle(WordStream& stream, std::size_t n, const CellGrid& grid);

  /// Reads up to so many more words. With the last of them come the tuples that close the circle.
  void read(std::size_t most, const CellSink& sink);

 private:
  WordStream& stream_;
  CellGrid grid_;
  std::size_t unread_;
  std::vector<std::uint32_t> head_;
  std::uint64_t latest_ = 0;  ///< The tuple that ends with the last word read.
};

}  // namespace rngscope::testu01
