#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command streams_command() { return {.name = "streams"}; }

}  // namespace rngscope::cli
