#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/run_flags.hpp"
#include "rngscope/core/atomic_file.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/outputs/writers.hpp"
#include "rngscope/generators/point_sets/registry.hpp"

namespace rngscope::cli {
namespace {

constexpr std::uint64_t kTerminalCount = 10;
constexpr const char* kDefaultUniforms = "pcg64-dxsm";

struct Settings {
  SourceRequest source;
  WriteRequest output;
  std::optional<std::string> uniforms;
};

/// A reader that has had enough, as `head` does, is no error.
bool write_to_standard_output(std::string_view bytes) {
  if (write_fully(STDOUT_FILENO, bytes)) return true;
  if (errno == EPIPE) return false;
  refuse("cannot write to standard output: {}", std::generic_category().message(errno));
}

ExitCode run(Settings& settings) {
  auto& [source, output, uniforms] = settings;
  output.sink = write_to_standard_output;
  if (uniforms && !is_law(source.spec))
    refuse("--source gives the uniforms behind a law, and SPEC is no law");
  if (isatty(STDOUT_FILENO) != 0) {
    if (output.format.kind == DataFormat::Kind::binary ||
        output.format.kind == DataFormat::Kind::npy) {
      refuse("binary output would garble the terminal; send it to a file or a pipe");
    }
    if (!output.count && !is_point_set(source.spec)) output.count = kTerminalCount;
  }
  if (is_point_set(source.spec)) {
    write_points(*make_point_set(source.spec, source.seed), output);
  } else if (is_law(source.spec)) {
    const auto law = make_law(std::exchange(source.spec, uniforms.value_or(kDefaultUniforms)));
    write_variates(*law, *open_source(source), output);
  } else {
    write_words(*open_source(source), output);
  }
  return ExitCode::pass;
}

}  // namespace

Command generate_command() {
  const auto settings = std::make_shared<Settings>();
  Command command{.name = "generate",
                  .summary = "Write words, variates or points to standard output",
                  .example = "rngscope generate pcg32 --format u32 | dieharder -g 200 -d 0",
                  .run = [settings] { return run(*settings); }};
  command.positional("SPEC", "A generator, a law, a point set, or an outside source to convert",
                     settings->source.spec);
  command.option("--count", "N", "Values or points to write (default: no end; 10 on a terminal)",
                 [settings](std::string_view text) {
                   settings->output.count = parse_unsigned(text, "--count");
                 });
  command.option(
      "--format", "FORMAT",
      "text (default), hex, bits, dieharder, npy, u8, u16, u32, u64, f32, f64, u32be...",
      [settings](std::string_view name) { settings->output.format = parse_data_format(name); });
  command.flag("--pack", "Fill every bit of each binary word, even from a narrower generator",
               settings->output.pack);
  command.option("--source", "SOURCE",
                 fmt::format("The uniforms behind a law (default {})", kDefaultUniforms),
                 [settings](std::string_view spec) { settings->uniforms = spec; });
  add_source_flags(command, settings->source);
  return command;
}

}  // namespace rngscope::cli
