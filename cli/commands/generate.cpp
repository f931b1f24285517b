#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command generate_command() { return {.name = "generate"}; }

}  // namespace rngscope::cli
