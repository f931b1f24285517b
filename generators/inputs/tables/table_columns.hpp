#pragma once

#include <vector>

#include "rngscope/generators/inputs/tables/cell_reader.hpp"

namespace rngscope {

/// Which columns of words hold values too.
enum class Labels { none, repeated };

/// Whether most of the column's cells in the body are numbers.
[[nodiscard]] bool is_numeric_column(const CellReader& text, std::size_t column);
/// The columns that may hold random values: no row numbers, times or names of rows.
[[nodiscard]] std::vector<std::size_t> value_columns(const CellReader& text, Labels labels);
/// Whether the row is 0, 1, 2... or 1, 2, 3..., after any empty cell.
[[nodiscard]] bool numbers_columns(const Fields& row);

}  // namespace rngscope
