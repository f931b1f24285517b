#include "rngscope/cli/report_flags.hpp"

#include <fmt/core.h>

namespace rngscope::cli {

ReportOptions ReportFlags::start() {
  output.check_writable();
  flags.start(output.quiet);
  ReportOptions options{.battery = {battery, flags.run}, .max_seconds = flags.max_seconds};
  options.analysis = options.streams = options.validation = !battery_only;
  return options;
}

std::vector<std::string> ReportFlags::arguments() const {
  std::vector<std::string> words{"--battery", std::string{name_of(battery)}};
  if (battery_only) words.emplace_back("--battery-only");
  if (flags.max_seconds)
    words.insert(words.end(), {"--max-time", fmt::format("{}s", *flags.max_seconds)});
  return words;
}

void add_report_flags(Command& command, ReportFlags& settings) {
  command.option("--battery", "NAME",
                 fmt::format("quick, standard, deep, smallcrush or nist (default {})",
                             name_of(settings.battery)),
                 [&](std::string_view name) { settings.battery = parse_battery(name); });
  command.flag("--battery-only", "Leave out the exact analysis, the streams and the validation",
               settings.battery_only);
  add_run_flags(command, settings.flags);
  add_output_flags(command, settings.output);
}

}  // namespace rngscope::cli
