#include "rngscope/generators/inputs/tables/table_columns.hpp"

#include <set>

#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

std::vector<double> numbers_in(const CellReader& text, std::size_t column) {
  std::vector<double> values;
  for (const Fields& row : text.body()) {
    if (column >= row.size()) continue;
    if (const auto value = parse_real_token(row[column], text.has_decimal_commas()))
      values.push_back(*value);
  }
  return values;
}

/// Some differ, and most have been seen before.
bool has_repeated_labels(const CellReader& text, std::size_t column) {
  std::set<std::string_view> labels;
  for (const Fields& row : text.body()) {
    if (column < row.size()) labels.insert(row[column]);
  }
  return labels.size() > 1 && 2 * labels.size() <= text.body().size();
}

}  // namespace

bool is_numeric_column(const CellReader& text, std::size_t column) {
  return 2 * numbers_in(text, column).size() > text.body().size();
}

std::vector<std::size_t> value_columns(const CellReader& text, Labels labels) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < text.width(); ++column) {
    if (is_numeric_column(text, column)) {
      // A few rows may rise by chance, so only the outer columns are then suspected.
      const bool may_count = text.body().size() >= 16 || column == 0;
      if (!may_count || trend_of(numbers_in(text, column)) != Trend::ordered)
        columns.push_back(column);
    } else if (labels == Labels::repeated && has_repeated_labels(text, column)) {
      columns.push_back(column);
    }
  }
  return columns;
}

bool numbers_columns(const Fields& row) {
  const auto cells = std::span{row}.subspan(!row.empty() && row[0].empty() ? 1 : 0);
  if (cells.size() < 2) return false;
  const std::size_t first = cells[0] == "1" ? 1 : 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(first + i)) return false;
  }
  return true;
}

}  // namespace rngscope
