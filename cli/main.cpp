#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/process.hpp"

int main(int argc, char** argv) {
  using rngscope::cli::dispatch;
  using rngscope::cli::root_command;
  return rngscope::cli::run_program([&] { return dispatch(root_command(), argc, argv); });
}
