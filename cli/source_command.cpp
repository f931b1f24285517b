#include "rngscope/cli/source_command.hpp"

#include <algorithm>

#include "rngscope/cli/output_flags.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  std::string name;
  SourceJob job;
  RunFlags flags;
  OutputFlags output;
};

ExitCode run(Settings& settings) {
  auto& [name, job, flags, output] = settings;
  output.check_writable();
  flags.start(output.quiet);
  Report report = job.run(flags);
  const bool cut_short = job.repeats_by_bytes && flags.run.stop.requested();
  report.command =
      flags.reproduce(name, job.own_arguments ? job.own_arguments() : std::vector<std::string>{},
                      cut_short ? std::optional{report.bytes} : std::nullopt);
  return output.write(report);
}

}  // namespace

Command source_command(Command command, SourceJob job) {
  const auto settings = std::make_shared<Settings>(Settings{command.name, std::move(job)});
  std::string& spec = settings->flags.source.spec;
  spec = settings->job.default_source;
  command.positional("SOURCE", settings->job.source_help, spec);
  command.arguments.back().required = spec.empty();
  // The man page lists arguments in this order.
  std::ranges::rotate(command.arguments, command.arguments.end() - 1);
  add_run_flags(command, settings->flags);
  add_output_flags(command, settings->output);
  command.run = [settings] { return run(*settings); };
  return command;
}

}  // namespace rngscope::cli
