#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command compare_command() { return {.name = "compare"}; }

}  // namespace rngscope::cli
