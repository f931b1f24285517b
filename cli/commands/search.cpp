#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command search_command() { return {.name = "search"}; }

}  // namespace rngscope::cli
