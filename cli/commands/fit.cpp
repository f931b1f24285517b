#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command fit_command() { return {.name = "fit"}; }

}  // namespace rngscope::cli
