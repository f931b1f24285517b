#include "rngscope/generators/inputs/data_source.hpp"

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/npy.hpp"

namespace rngscope {
namespace {

struct DataSpec {
  std::string origin;  ///< "stdin", "file" or "exec".
  std::optional<std::string> format;
  std::string argument;
};

DataSpec split_spec(std::string_view spec) {
  const std::string name = Spec::name_of(spec);
  const std::size_t colon = spec.find(':');
  const std::string argument{colon == std::string_view::npos ? "" : spec.substr(colon + 1)};
  for (const std::string bits : {"8", "16", "32", "64"}) {
    if (name == "stdin" + bits) return {"stdin", "u" + bits, argument};
  }
  const std::size_t dot = name.find('.');
  if (dot == std::string::npos) return {name, std::nullopt, argument};
  return {name.substr(0, dot), name.substr(dot + 1), argument};
}

struct OpenData {
  std::unique_ptr<ByteStream> stream;
  std::optional<std::uint64_t> seed;
};

OpenData open_origin(const DataSpec& spec, const SourceRequest& request) {
  if (spec.origin == "stdin") {
    if (!spec.argument.empty()) refuse("stdin takes nothing after a colon; write stdin.FORMAT");
    return {open_stdin_bytes(request.stop)};
  }
  if (trim(spec.argument).empty()) {
    refuse("{} needs {}", excerpt(request.spec),
           spec.origin == "file" ? "a path: file:PATH or file.FORMAT:PATH"
                                 : "a command: exec.FORMAT:COMMAND");
  }
  if (spec.origin == "file") return {open_file_bytes(spec.argument, request.stop)};
  constexpr std::string_view kSeedMark = "{seed}";
  std::string command = spec.argument;
  std::optional<std::uint64_t> seed;
  for (std::size_t at = 0; (at = command.find(kSeedMark, at)) != std::string::npos;) {
    command.replace(at, kSeedMark.size(), std::to_string(request.seed));
    seed = request.seed;
  }
  return {open_command_bytes(command, request.stop), seed};
}

}  // namespace

bool is_data_source(std::string_view spec) {
  const std::string origin = split_spec(spec).origin;
  return origin == "stdin" || origin == "file" || origin == "exec";
}

// DISPATCH
std::unique_ptr<Source> open_data_source(const SourceRequest& request) {
  const DataSpec spec = split_spec(request.spec);
  const DataFormat format = parse_data_format(spec.format.value_or("u32"));
  if (format.kind != DataFormat::Kind::binary || format.type.kind == BinaryType::Kind::real) {
    refuse("{}: only binary integers can be tested", excerpt(request.spec));
  }
  auto [stream, seed] = open_origin(spec, request);
  auto source = read_binary_words(std::move(stream), format.type, request.range);
  source->set_seed(seed);
  return source;
}

std::unique_ptr<RealReader> open_reals(const SourceRequest& request) {
  const DataSpec spec = split_spec(request.spec);
  const DataFormat format = parse_data_format(spec.format.value_or("f64"));
  if (format.kind != DataFormat::Kind::binary) refuse("{} is not binary", excerpt(request.spec));
  auto [stream, seed] = open_origin(spec, request);
  auto reader = read_binary_reals(std::move(stream), format.type);
  reader->set_seed(seed);
  return reader;
}
// END

Catalog outside_source_catalog() {
  return {{"stdin32", "32-bit little-endian words on standard input"},
          {"stdin64", "64-bit little-endian words on standard input"},
          {"stdin.FORMAT", "Standard input in the given format"},
          {"file:PATH", "A file, device or FIFO, whose format is recognised"},
          {"file.FORMAT:PATH", "A file, device or FIFO in the given format"},
          {"exec.FORMAT:COMMAND", "The output of a shell command, with {seed} filled in"},
          {"plugin:PATH.so", "A shared library that implements rngscope/generators/plugin.h"}};
}

}  // namespace rngscope
