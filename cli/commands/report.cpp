#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/report_flags.hpp"

namespace rngscope::cli {
namespace {

ExitCode run(ReportFlags& settings) {
  ReportOptions options = settings.start();
  // A report shows every weakness; only the deep battery needs a failure to end it.
  if (settings.battery != Battery::deep) options.battery.run.keep_going = true;
  Report report = report_source(settings.flags.source, options);
  report.command = settings.flags.reproduce("report", settings.arguments());
  return settings.output.write(report);
}

}  // namespace

Command report_command() {
  const auto settings = std::make_shared<ReportFlags>();
  Command command{
      .name = "report",
      .summary = "Run everything that applies: battery, analysis, streams and validation",
      .example = "rngscope report mt19937 --html report.html",
      .run = [settings] { return run(*settings); }};
  command.positional("SOURCE", "A generator, an outside source or a point set",
                     settings->flags.source.spec);
  add_report_flags(command, *settings);
  return command;
}

}  // namespace rngscope::cli
