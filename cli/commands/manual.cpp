#include "rngscope/cli/manual.hpp"

#include <cstdio>

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope::cli {
namespace {

ExitCode print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    refuse("cannot write to standard output; check that there is room and a reader");
  }
  return ExitCode::pass;
}

}  // namespace

Command manual_command() {
  return {.name = "manual",
          .summary = "Print the man page",
          .example = "rngscope manual > rngscope.1",
          .run = [] { return print(man_page(root_command())); }};
}

Command completion_command() {
  return {.name = "completion",
          .summary = "Print the completion script for bash",
          .example = "source <(rngscope completion)",
          .run = [] { return print(bash_completion(root_command())); }};
}

}  // namespace rngscope::cli
