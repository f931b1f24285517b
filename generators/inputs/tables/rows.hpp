#pragma once

#include <memory>
#include <string>
#include <vector>

#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// What a law asks of each row.
struct RowShape {
  std::size_t width = 0;
  bool are_integers = false;
  std::size_t items = 0;  ///< If not 0, the cells are among so many items, which may have names.
};

struct Rows {
  /// Gives the cells row by row. A named item is its place in `item_names`, or else NaN.
  std::unique_ptr<RealReader> cells;
  std::vector<std::string> item_names;  ///< In order; empty if the items are numbers from 0 or 1.
};

/// Reads a table, a NumPy matrix, or a plain list that is cut into rows. Columns that number or
/// label the rows are left out. Throws Error if the rows have another width.
[[nodiscard]] Rows open_rows(const SourceSpec& spec, const Opening& opening, const RowShape& shape);

}  // namespace rngscope
