#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command validate_command() { return {.name = "validate"}; }

}  // namespace rngscope::cli
