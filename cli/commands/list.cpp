#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/workflows/list_catalogs.hpp"

namespace rngscope::cli {

Command list_command() {
  struct ListSettings {
    std::string kind;
    OutputFlags output;
  };
  const auto settings = std::make_shared<ListSettings>();
  Command command{.name = "list",
                  .summary = "Show the generators, point sets, tests, batteries, laws and models",
                  .example = "rngscope list generators",
                  .run = [settings] {
                    settings->output.write(list_catalogs(settings->kind));
                    return ExitCode::pass;
                  }};
  command.positional("KIND",
                     "generators, sources, formats, point-sets, batteries, tests, laws or models; "
                     "or the name of one entry (default: everything)",
                     settings->kind);
  command.arguments.back().required = false;
  add_output_flags(command, settings->output);
  return command;
}

}  // namespace rngscope::cli
