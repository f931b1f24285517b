#include "rngscope/cli/commands/check.hpp"

#include <fmt/core.h>

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/output_flags.hpp"
#include "rngscope/cli/progress_bar.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/workflows/gate/gate.hpp"

namespace rngscope::cli {
namespace {

namespace fs = std::filesystem;

struct Settings {
  std::string file = "rngscope.toml";
  RunFlags flags;
  OutputFlags output;
  GateOptions gate;
};

/// A line when a campaign resumes, and then at most one every ten seconds: it suits a log too.
auto campaign_log() {
  return [watch = Stopwatch{}, last = SIZE_MAX](std::size_t done, std::size_t total) mutable {
    const bool resuming = last == SIZE_MAX && done > 0;
    last = done == total ? SIZE_MAX : done;
    if (!resuming && watch.seconds() < 10) return;
    watch = {};
    clear_progress_bar();
    fmt::print(stderr, "rngscope: {}{} of {} jobs done\n", resuming ? "resuming with " : "", done,
               total);
  };
}

ExitCode run(Settings& settings) {
  auto& [file, flags, output, options] = settings;
  const GateConfig config = load_gate_config(file);
  // Paths in the file start from its folder, and those on the command line from where we are.
  const fs::path start = fs::current_path();
  const fs::path folder = fs::absolute(file).parent_path();
  output.inputs.push_back(file);
  if (config.baseline) output.inputs.push_back(folder / *config.baseline);
  output.check_writable();

  flags.start(output.quiet);
  options.run = flags.run;
  options.campaigns.stop = flags.run.stop;
  if (!options.campaigns.pool) options.campaigns.pool = local_job_pool(flags.run.threads);
  if (!output.quiet) options.campaigns.on_progress = campaign_log();
  fs::current_path(folder);
  GateReport gate = run_gate(config, options);
  gate.command = "rngscope check " + shell_quote(file) + (options.update ? " --update" : "");
  for (GateEntry& entry : gate.entries) entry.report.command = gate.command;

  fs::current_path(start);
  output.write_each([&](const RenderOptions& format) { return render(gate, format); });
  fs::current_path(folder);
  close_campaigns(config, gate);
  return exit_code_of(verdict_of(gate));
}

}  // namespace

fs::path this_program() {
  std::error_code unknown;
  return fs::read_symlink("/proc/self/exe", unknown);
}

Command check_command(fs::path program, JobPool pool) {
  const auto settings = std::make_shared<Settings>();
  settings->gate.campaigns = {std::move(program), std::move(pool)};
  Command command{.name = "check",
                  .summary = "The CI gate: check sources against a baseline, and run campaigns",
                  .example = "rngscope check --update && rngscope check --junit rngscope.xml",
                  .run = [settings] { return run(*settings); }};
  command.positional("FILE", "The configuration (default rngscope.toml)", settings->file);
  command.arguments.back().required = false;
  command.flag("--update", "Write the baseline", settings->gate.update);
  add_max_time_flag(command, settings->flags,
                    "Stop, inconclusive, after this long; campaigns resume later");
  add_threads_flag(command, settings->flags.run.threads);
  add_output_flags(command, settings->output);
  return command;
}

Command check_command() { return check_command(this_program(), {}); }

}  // namespace rngscope::cli
