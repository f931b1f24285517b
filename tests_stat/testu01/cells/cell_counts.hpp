#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "rngscope/tests_stat/testu01/cells/cell_readers.hpp"

namespace rngscope::testu01 {

inline constexpr std::size_t kMostCountedCells = std::size_t{1} << 26;

/// How many of n < 2^32 points fall in each cell, for tables too large for every thread to have
/// one. Successive calls of `read(count, sink)` give the points.
[[nodiscard]] std::vector<std::uint32_t> count_in_cells(
    std::size_t n, std::size_t cells,
    const std::function<void(std::size_t count, const CellSink&)>& read);

/// The same for small tables. `find(words, room)` gives the cells of successive items.
[[nodiscard]] std::vector<std::uint64_t> count_groups(
    WordStream& stream, const Items& items, std::size_t cells,
    const std::function<void(const std::uint32_t*, std::span<std::uint64_t>)>& find);

}  // namespace rngscope::testu01
