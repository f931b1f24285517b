#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command analyze_command() { return {.name = "analyze"}; }

}  // namespace rngscope::cli
