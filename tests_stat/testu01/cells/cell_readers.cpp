#include "rngscope/tests_stat/testu01/cells/cell_readers.hpp"

#include "rngscope/tests_stat/testu01/cells/cell_kernels.hpp"

namespace rngscope::testu01 {
namespace {

/// Moves a tuple on by one word for each of the cells, and returns the last.
std::uint64_t slide_tuple(std::uint64_t tuple, const CellGrid& grid, const std::uint32_t* words,
                          std::span<std::uint64_t> cells) {
  const int s = grid.digit_bits();
  const int drop = 32 - grid.r - s;
  const std::uint32_t digit_mask = grid.d - 1;
  const std::uint64_t mask = grid.last_cell();
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = words[i] >> drop & digit_mask;
  for (std::uint64_t& cell : cells) {
    tuple = tuple << s | cell;
    cell = tuple & mask;
  }
  return tuple;
}

/// The same for fewer than t words, whose tuples are not wanted.
std::uint64_t start_tuple(const CellGrid& grid, Words words) {
  std::array<std::uint64_t, 64> unused;
  return slide_tuple(0, grid, words.data(), {unused.data(), words.size()});
}

}  // namespace

void read_points(WordStream& stream, std::size_t count, const CellGrid& grid,
                 const CellSink& sink) {
  const auto find = [&](const std::uint32_t* words, std::span<std::uint64_t> cells) {
    find_cells(words, grid, cells);
  };
  for_each_chunk(stream, {count, grid.t},
                 [&](const Chunk& chunk) { for_each_batch(chunk, find, sink); });
}

void read_orderings(WordStream& stream, std::size_t count, int r, std::size_t t,
                    const CellSink& sink) {
  const auto find = [&](const std::uint32_t* words, std::span<std::uint64_t> cells) {
    find_orderings(words, r, t, cells);
  };
  for_each_chunk(stream, {count, t},
                 [&](const Chunk& chunk) { for_each_batch(chunk, find, sink); });
}

TupleCircle::TupleCircle(WordStream& stream, std::size_t n, const CellGrid& grid)
    : stream_{stream}, grid_{grid}, unread_{n - (grid.t - 1)} {
  const Words head = stream.take(grid.t - 1);
  head_.assign(head.begin(), head.end());
  latest_ = start_tuple(grid, head_);
}

void TupleCircle::read(std::size_t most, const CellSink& sink) {
  const std::size_t count = std::min(most, unread_);
  if (count == 0) return;
  const std::uint64_t before = latest_;
  for_each_chunk(stream_, {.count = count, .history = grid_.t - 1}, [&](const Chunk& chunk) {
    std::uint64_t tuple = chunk.first_item == 0
                              ? before
                              : start_tuple(grid_, chunk.with_history().first(chunk.history));
    const auto find = [&](const std::uint32_t* words, std::span<std::uint64_t> cells) {
      tuple = slide_tuple(tuple, grid_, words, cells);
    };
    for_each_batch(chunk, find, sink);
    if (chunk.first_item + chunk.items == count) latest_ = tuple;
  });
  unread_ -= count;
  if (unread_ > 0) return;
  std::vector<std::uint64_t> closing(head_.size());
  slide_tuple(latest_, grid_, head_.data(), closing);
  sink(closing);
}

}  // namespace rngscope::testu01
