#pragma once

#include <cstdint>
#include <span>

#include "rngscope/tests_stat/testu01/cells/cell_grid.hpp"

/// Each of these turns successive groups of t words into one number each. Up to Chunk::kPadding
/// words after the last group may be loaded.
namespace rngscope::testu01 {

/// The most uniforms whose ordering is found.
inline constexpr std::size_t kLongestOrdering = 16;

void find_cells(const std::uint32_t* words, const CellGrid& grid, std::span<std::uint64_t> cells);

/// A number below t! for each ordering. Ties fall as they do in Knuth's Algorithm 3.3.2 P when it
/// takes the first of equal maxima.
void find_orderings(const std::uint32_t* words, int r, std::size_t t,
                    std::span<std::uint64_t> orderings);

/// Which of so many equal classes holds the t-th power of the largest uniform.
void find_classes_of_maxima(const std::uint32_t* words, int r, std::size_t t, std::size_t classes,
                            std::span<std::uint64_t> found);

}  // namespace rngscope::testu01
