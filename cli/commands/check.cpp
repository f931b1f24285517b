#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command check_command() { return {.name = "check"}; }

}  // namespace rngscope::cli
