#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/inputs/text/body_columns.hpp"
#include "rngscope/generators/inputs/text/layout.hpp"

/// Numbers in a text that are not among its values. Each function gives the note for the user.
namespace rngscope {

/// If the first of the lines of numbers is a header of pandas, or says how many values follow.
[[nodiscard]] std::optional<std::string> numeric_header_note(std::span<const SampleLine> lines,
                                                             const TextLayout& layout,
                                                             const BodyColumns& columns,
                                                             const LayoutRequest& request);

/// If a column that was passed over could be a stuck source.
[[nodiscard]] std::optional<std::string> idle_column_note(const BodyColumns& columns,
                                                          const std::vector<std::string>& names,
                                                          const LayoutRequest& request);

}  // namespace rngscope
