#include "rngscope/workflows/compare.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/report_flags.hpp"

namespace rngscope::cli {
namespace {

struct Settings {
  std::vector<std::string> specs;
  ReportFlags shared{.battery = Battery::quick};
};

ExitCode run(Settings& settings) {
  auto& [specs, shared] = settings;
  const ReportOptions options = shared.start();
  std::vector<SourceRequest> requests(specs.size(), shared.flags.source);
  for (std::size_t i = 0; i < specs.size(); ++i) requests[i].spec = specs[i];
  Comparison comparison = compare_sources(requests, options);

  std::vector<std::string> arguments = shared.arguments();
  arguments.insert(arguments.begin(), specs.begin(), specs.end());
  comparison.command = shared.flags.reproduce("compare", arguments);
  for (Report& report : comparison.sources) {
    if (report.command.empty()) report.command = comparison.command;
  }
  shared.output.write_each([&](const RenderOptions& format) { return render(comparison, format); });
  return shared.flags.run.stop.interrupted() ? ExitCode::inconclusive : ExitCode::pass;
}

}  // namespace

Command compare_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "compare",
                  .summary = "Test several sources on the same budget, side by side",
                  .example = "rngscope compare randu mt19937 mrg32k3a --html report.html",
                  .run = [settings] { return run(*settings); }};
  command.arguments.push_back(
      {.name = "SOURCE",
       .value_name = "SOURCE",
       .help = "Generators, outside sources, point sets and saved reports (NAME.json)",
       .set = [settings](std::string_view spec) { settings->specs.emplace_back(spec); },
       .required = true,
       .repeatable = true});
  add_report_flags(command, settings->shared);
  return command;
}

}  // namespace rngscope::cli
