#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command render_command() { return {.name = "render"}; }

}  // namespace rngscope::cli
