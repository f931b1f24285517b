#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/generators/inputs/trend.hpp"

namespace rngscope {

/// What some rows of a table, in any format, say about where its random values are.
class Columns {
 public:
  /// `values` go by column; the numeric ones are mostly numbers.
  Columns(std::vector<std::vector<double>> values, std::vector<std::size_t> numeric_columns);

  /// Whether the candidates could all be draws of one law.
  [[nodiscard]] bool are_alike() const;
  /// Whether no row has a value twice, though independent values often would.
  [[nodiscard]] bool are_drawn_without_replacement() const;
  /// If they are: why they cannot be tested as one list, and what to do. A column's number follows
  /// `column_prefix`.
  [[nodiscard]] std::string draws_text(const std::string& column_prefix) const;

  std::vector<std::size_t> numeric;
  /// Those of them that may be the values: no row numbers, times or settings.
  std::vector<std::size_t> candidates;
  std::vector<Trend> trends;           ///< By column.
  std::optional<std::size_t> counter;  ///< Of several numeric columns, one that orders the rows.
  bool only_counts = false;            ///< Every numeric column orders the rows.

 private:
  std::vector<std::vector<double>> values_;
};

}  // namespace rngscope
