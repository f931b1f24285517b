#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command calibrate_command() { return {.name = "calibrate"}; }

}  // namespace rngscope::cli
