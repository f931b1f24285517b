#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/text/sample_lines.hpp"

namespace rngscope {

using Fields = std::vector<std::string_view>;

/// The columns of the body of a text, as if it were a table.
class BodyColumns {
 public:
  BodyColumns(std::span<const SampleLine> body, int radix, Punctuation punctuation);

  [[nodiscard]] Fields fields(const SampleLine& line) const;
  /// A row with a damaged cell still counts, so that reading it names the cell. A header may have
  /// numbers too, as pandas' ",0,1" does, but not above the row numbers.
  [[nodiscard]] bool is_row(const SampleLine& line) const;

  /// Whether the candidates could all be draws of one law.
  [[nodiscard]] bool are_alike() const;
  /// Whether no row has a value twice, though independent values often would.
  [[nodiscard]] bool are_drawn_without_replacement() const;

  std::size_t width = 0;
  std::vector<std::size_t> numeric;
  /// Those of them that may be the values: no row numbers, times or settings.
  std::vector<std::size_t> candidates;
  std::optional<std::size_t> counter;  ///< Of several numeric columns, one that orders the rows.
  bool only_counts = false;            ///< Every numeric column orders the rows.

 private:
  [[nodiscard]] bool is_number(std::string_view field) const;
  void find_candidates();

  int radix_;
  Punctuation punctuation_;
  std::vector<std::vector<double>> values_;  ///< By column.
  std::size_t rows_with_repeats_ = 0;
};

}  // namespace rngscope
