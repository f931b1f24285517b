#include "rngscope/workflows/calibrate.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {

Command calibrate_command() {
  struct Settings {
    Battery battery = Battery::standard;
    std::uint64_t runs = 1000;
  };
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "calibrate",
                  .summary = "Check that the battery's p-values are uniform on a good generator",
                  .example = "rngscope calibrate chacha20 --runs 200 --max-bytes 1MiB --only gap"};
  command.option("--runs", "N", "Runs, each of --max-bytes (default 1000 of 4MiB)",
                 [settings](std::string_view text) {
                   settings->runs = parse_unsigned(text, "--runs", 1, 100'000'000);
                 });
  command.option("--battery", "NAME", "standard (default) or deep",
                 [settings](std::string_view name) { settings->battery = parse_battery(name); });
  const auto run = [settings](const RunFlags& flags) {
    return calibrate_battery(flags.source, {settings->battery, flags.run}, settings->runs);
  };
  const auto own_arguments = [settings]() -> std::vector<std::string> {
    return {"--battery", std::string{name_of(settings->battery)}, "--runs",
            std::to_string(settings->runs)};
  };
  return source_command(std::move(command),
                        {.source_help = "A good generator (default chacha20); run k uses seed + k",
                         .default_source = "chacha20",
                         .run = run,
                         .own_arguments = own_arguments});
}

}  // namespace rngscope::cli
