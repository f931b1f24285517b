#pragma once

#include <string>

#include "rngscope/cli/command.hpp"

namespace rngscope::cli {

/// The man page of the program and all its commands, in roff.
[[nodiscard]] std::string man_page(const Command& root);

/// A bash script that completes commands, options, generator names and paths.
[[nodiscard]] std::string bash_completion(const Command& root);

}  // namespace rngscope::cli
