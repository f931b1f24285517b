#include "rngscope/cli/commands/commands.hpp"

namespace rngscope::cli {

Command report_command() { return {.name = "report"}; }

}  // namespace rngscope::cli
