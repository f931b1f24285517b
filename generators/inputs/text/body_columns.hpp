#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/columns.hpp"
#include "rngscope/generators/inputs/text/sample_lines.hpp"

namespace rngscope {

using Fields = std::vector<std::string_view>;

/// "2 ('value')" for index 1, or "2" if that column has no name.
[[nodiscard]] std::string column_label(std::size_t index, std::span<const std::string> names);

/// The columns of the body of a text, as if it were a table.
class BodyColumns : public Columns {
 public:
  BodyColumns(std::span<const SampleLine> body, int radix, Punctuation punctuation);

  [[nodiscard]] Fields fields(const SampleLine& line) const;
  /// A row with a damaged cell still counts, so that reading it names the cell. A header may have
  /// numbers too, as pandas' ",0,1" does, but not above the row numbers.
  [[nodiscard]] bool is_row(const SampleLine& line) const;

  std::size_t width = 0;

 private:
  [[nodiscard]] bool is_number(std::string_view field) const;

  int radix_;
  Punctuation punctuation_;
};

}  // namespace rngscope
