#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "rngscope/generators/inputs/data_format.hpp"

namespace rngscope {

/// How the lines of xxd, hexdump or od are written: an offset, fields, and perhaps characters.
struct DumpLayout {
  std::size_t first_line = 0;  ///< Where it starts, after any titles.
  int offset_radix = 16;
  std::size_t line_bytes = 16;
  int radix = 16;
  BinaryType field;       ///< What one field stands for.
  bool is_bytes = false;  ///< Fields only group bytes, in their order, so the last may be shorter.
  /// Two spaces end the fields, as in xxd and PowerShell's Format-Hex.
  bool ends_in_gap = false;
};

[[nodiscard]] std::optional<DumpLayout> find_dump_layout(std::string_view head);

/// Removes the offset from the start of a line and returns its digits.
[[nodiscard]] std::string_view take_dump_offset(std::string_view& line);
/// What follows the offset, without the column of characters.
[[nodiscard]] std::string_view dump_fields(std::string_view rest, bool ends_in_gap);

}  // namespace rngscope
