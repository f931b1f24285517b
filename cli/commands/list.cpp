#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command list_command() { return {.name = "list"}; }

}  // namespace rngscope::cli
