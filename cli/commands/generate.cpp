#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "rngscope/cli/commands/commands.hpp"
#include "rngscope/cli/job_flags.hpp"
#include "rngscope/core/atomic_file.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/outputs/writers.hpp"
#include "rngscope/generators/point_sets/registry.hpp"

namespace rngscope::cli {
namespace {

constexpr std::uint64_t kTerminalCount = 10;
constexpr const char* kDefaultUniforms = "pcg64-dxsm";

struct GenerateSettings {
  std::string spec;
  JobOptions options;
  WriteRequest output;
  std::optional<std::string> uniforms;
};

/// A reader that has had enough, as `head` does, is no error.
bool write_to_standard_output(std::string_view bytes) {
  if (write_fully(STDOUT_FILENO, bytes)) return true;
  if (errno == EPIPE) return false;
  refuse("cannot write to standard output: {}", std::generic_category().message(errno));
}

ExitCode run_generate(GenerateSettings& settings) {
  auto& [spec, options, output, uniforms] = settings;
  output.sink = write_to_standard_output;
  if (uniforms && !is_law(spec))
    refuse("--source gives the uniforms behind a law, and SPEC is no law");
  if (isatty(STDOUT_FILENO) != 0) {
    if (output.format.kind == DataFormat::Kind::binary ||
        output.format.kind == DataFormat::Kind::npy) {
      refuse("binary output would garble the terminal; send it to a file or a pipe");
    }
    if (!output.count && !is_point_set(spec)) output.count = kTerminalCount;
  }
  if (is_point_set(spec)) {
    write_points(*make_point_set(spec, options.seed), output);
  } else if (is_law(spec)) {
    const auto source = SourceSpec{uniforms.value_or(kDefaultUniforms)}.open(options.opening());
    const auto rows = read_row_law(spec);
    rows ? write_rows(*rows, *source, output) : write_variates(*make_law(spec), *source, output);
  } else {
    Opening opening = options.opening();
    opening.is_judged = false;
    write_words(*SourceSpec{spec}.open(opening), output);
  }
  return ExitCode::pass;
}

}  // namespace

Command generate_command() {
  const auto settings = std::make_shared<GenerateSettings>();
  Command command{.name = "generate",
                  .summary = "Write words, variates or points to standard output",
                  .example = "rngscope generate pcg32 --format u32 | dieharder -g 200 -d 0",
                  .run = [settings] { return run_generate(*settings); }};
  command.positional("SPEC", "A generator, a law, a point set, or an outside source to convert",
                     settings->spec);
  command.option("--count", "N",
                 "Values, rows or points to write (default: no end; 10 on a terminal)",
                 [settings](std::string_view text) {
                   settings->output.count = parse_unsigned(text, "--count");
                 });
  command.option(
      "--format", "FORMAT",
      "text (default), csv, hex, bits, dieharder, npy, u8, u16, u32, u64, f32, f64, u32be...",
      [settings](std::string_view name) {
        settings->output.format = parse_data_format(name);
        settings->output.separator = to_lower(name) == "csv" ? ',' : ' ';
      });
  command.flag("--pack", "Fill every bit of each binary word, even from a narrower generator",
               settings->output.pack);
  command.option("--source", "SOURCE",
                 fmt::format("The uniforms behind a law (default {})", kDefaultUniforms),
                 [settings](std::string_view spec) { settings->uniforms = spec; });
  add_option_flags(command, place::kGenerate, settings->options);
  return command;
}

}  // namespace rngscope::cli
