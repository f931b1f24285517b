#include "rngscope/workflows/validate.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"

namespace rngscope::cli {

Command validate_command() {
  return source_command(
      {.name = "validate",
       .summary = "Run samplers and simulations whose exact answers are known",
       .example = "rngscope validate mrg32k3a --only asian:strike=110,n=1e6"},
      {.source_help =
           "A generator, a point set, stdin32, stdin64, file:PATH, exec... or plugin:PATH",
       .run = [](const RunFlags& flags) { return validate_source(flags.source, flags.run); },
       .repeats_by_bytes = true});
}

}  // namespace rngscope::cli
