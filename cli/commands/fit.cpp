#include "rngscope/workflows/fit.hpp"

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/source_command.hpp"
#include "rngscope/core/numbers.hpp"

namespace rngscope::cli {

Command fit_command() {
  const auto options = std::make_shared<FitOptions>();
  Command command{.name = "fit",
                  .summary = "Test a sampler's output against the law that it claims",
                  .example = "rngscope fit file:draws.csv --law normal:mu=0,sigma=1"};
  command.option("--law", "LAW", "The claimed law, such as poisson:mean=8; see 'list laws'",
                 [options](std::string_view law) { options->law = law; });
  command.arguments.back().required = true;
  command.option("--resolution", "BITS",
                 "Fail if a continuous sampler has fewer random bits, such as 24 or 53",
                 [options](std::string_view bits) {
                   options->resolution =
                       static_cast<int>(parse_unsigned(bits, "--resolution", 1, 64));
                 });
  const auto run = [options](const RunFlags& flags) {
    options->run = flags.run;
    return fit_source(flags.source, *options);
  };
  const auto own_arguments = [options] {
    std::vector<std::string> words{"--law", options->law};
    if (const auto bits = options->resolution) {
      words.insert(words.end(), {"--resolution", std::to_string(*bits)});
    }
    return words;
  };
  return source_command(
      std::move(command),
      {.source_help = "file:PATH, stdin.FORMAT, exec.FORMAT:COMMAND or a generator",
       .run = run,
       .own_arguments = own_arguments,
       .repeats_by_bytes = true});
}

}  // namespace rngscope::cli
