#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command identify_command() { return {.name = "identify"}; }

}  // namespace rngscope::cli
