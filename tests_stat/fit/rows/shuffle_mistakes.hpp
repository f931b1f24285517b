#pragma once

#include <optional>
#include <string>

#include "rngscope/tests_stat/fit/rows/position_table.hpp"

namespace rngscope::rows {

/// Runs each classic wrong shuffle of n items, and names the one whose table of items by position
/// explains `seen`. It judges nothing.
[[nodiscard]] std::optional<std::string> likeliest_mistake(const PositionTable& seen,
                                                           std::size_t n);

}  // namespace rngscope::rows
