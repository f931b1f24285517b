#pragma once

#include <cstdint>
#include <functional>

namespace rngscope::cli {

/// A callback that draws a one-line bar on standard error; empty unless that is a terminal.
[[nodiscard]] std::function<void(std::uint64_t bytes, std::uint64_t total)> make_progress_bar();

/// Erases the bar, if one is showing. Call it before writing to the terminal.
void clear_progress_bar();

}  // namespace rngscope::cli
