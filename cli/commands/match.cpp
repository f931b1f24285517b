#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/job_flags.hpp"
#include "rngscope/workflows/jobs.hpp"

namespace rngscope::cli {
namespace {

struct MatchSettings {
  std::string reference;
  std::string source;
  JobFlags flags;
};

}  // namespace

Command match_command() {
  const auto settings = std::make_shared<MatchSettings>();
  Command command{.name = "match",
                  .summary = "Check that a port gives the same values as its reference",
                  .example = "rngscope match mt19937:seeding=reference 'exec.u32:./my-port {seed}'",
                  .run = [settings] {
                    auto& [reference, source, flags] = *settings;
                    return flags.output.write(jobs::match(reference, source, flags.start()));
                  }};
  command.positional("REFERENCE",
                     "A generator, such as pcg32:seeding=reference, or any other source",
                     settings->reference);
  command.positional("SOURCE", "What should equal it; with {seed}, many seeds are tried",
                     settings->source);
  settings->flags.add_to(command, place::kMatch);
  return command;
}

}  // namespace rngscope::cli
