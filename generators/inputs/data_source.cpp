#include "rngscope/generators/inputs/data_source.hpp"

#include <fmt/format.h>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/spec.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/npy.hpp"
#include "rngscope/generators/inputs/real_words.hpp"
#include "rngscope/generators/inputs/recognition.hpp"
#include "rngscope/generators/inputs/text/text_input.hpp"

namespace rngscope {
namespace {

/// So short an input is too little to judge, in any format.
constexpr std::size_t kTooFewBytes = 64;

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

/// An input whose format is known: text, or else binary of a type that may be unknown.
struct OpenData {
  std::unique_ptr<ByteStream> stream;
  std::optional<std::uint64_t> seed;
  std::string name;
  std::optional<TextInput> text;
  std::optional<BinaryType> type;
  std::string container;
  std::optional<std::string> doubt;

  void describe(InputAccount& account) const {
    account.set_seed(seed);
    account.wrap(container);
    if (doubt) account.add_note(*doubt);
  }
};

OpenData open_origin(const DataSpec& spec, const SourceRequest& request) {
  if (spec.origin == "stdin") {
    if (!spec.argument.empty()) refuse("stdin takes nothing after a colon; write stdin.FORMAT");
    return {open_stdin_bytes(request.stop)};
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

OpenData open_data(const SourceRequest& request, TextValues values) {
  const DataSpec spec = split_spec(request.spec);
  if (spec.origin != "stdin" && trim(spec.argument).empty()) {
    refuse("{} needs {}", excerpt(request.spec),
           spec.origin == "file" ? "a path: file:PATH or file.FORMAT:PATH"
                                 : "a command: exec.FORMAT:COMMAND");
  }
  const auto stated = spec.format ? std::optional{parse_data_format(*spec.format)} : std::nullopt;
  OpenData data = open_origin(spec, request);
  data.name = data.stream->name();
  const std::optional<DataFormat> format = stated ? stated : recognise_format(*data.stream);
  if (!format || format->kind == DataFormat::Kind::binary) {
    if (request.column && !data.stream->peek(1).empty())
      refuse("--column is for text and .npy tables, and {} is read as raw binary", data.name);
    if (format) data.type = format->type;
    // A declared range such as 48..57 says that printable bytes are meant.
    const bool printable = request.range && request.range->min > 8 && request.range->max < 128;
    if (stated && !printable) data.doubt = doubt_binary(*data.stream, stated->type);
  } else if (format->kind != DataFormat::Kind::npy) {
    data.text =
        open_text(std::move(data.stream), stated ? std::optional{stated->kind} : std::nullopt,
                  request.column, values);
  } else if (!data.stream->peek(1).empty()) {
    NpyArray array = open_npy(std::move(data.stream), request.column);
    data.stream = std::move(array.elements);
    data.type = array.type;
    data.container = fmt::format("{}NumPy array of shape ({}), ",
                                 request.column ? "column " + *request.column + " of a " : "",
                                 fmt::join(array.shape, ", "));
  }
  return data;
}

}  // namespace

bool is_data_source(std::string_view spec) {
  const std::string origin = split_spec(spec).origin;
  return origin == "stdin" || origin == "file" || origin == "exec";
}

std::unique_ptr<Source> open_data_source(const SourceRequest& request) {
  const bool in_bits =
      !request.range || (request.range->min == 0 && request.range->is_power_of_two());
  OpenData data = open_data(request, in_bits ? TextValues::words : TextValues::integers);
  std::unique_ptr<InputSource> source;
  if (data.text && data.text->holds_integers()) {
    source = read_text_words(std::move(*data.text), request.range);
  } else if (data.text) {
    source = reals_as_words(read_text_reals(std::move(*data.text), RealDomain::unit_interval),
                            data.name, request.range);
  } else if (data.type && data.type->kind == BinaryType::Kind::real) {
    source = reals_as_words(read_binary_reals(std::move(data.stream), *data.type), data.name,
                            request.range);
  } else {
    const int bytes = request.range && request.range->max >> 32 != 0 ? 8 : 4;
    source =
        read_binary_words(std::move(data.stream), data.type.value_or(BinaryType{.bytes = bytes}),
                          request.range, data.type ? WordSize::stated : WordSize::guessed);
  }
  data.describe(*source);
  return source;
}

std::unique_ptr<RealReader> open_reals(const SourceRequest& request) {
  if (!is_data_source(request.spec)) {
    refuse("{} is not data; write file:PATH, stdin.FORMAT or exec.FORMAT:COMMAND",
           excerpt(request.spec));
  }
  OpenData data = open_data(request, TextValues::variates);
  if (!data.text && !data.type && data.stream->peek(kTooFewBytes).size() == kTooFewBytes) {
    refuse(
        "{} is raw binary, which does not say what its numbers are; name the format, as in "
        "file.f64:PATH or stdin.f32",
        data.name);
  }
  auto reader = data.text
                    ? read_text_reals(std::move(*data.text), RealDomain::any)
                    : read_binary_reals(std::move(data.stream),
                                        data.type.value_or(BinaryType{BinaryType::Kind::real, 8}));
  data.describe(*reader);
  return reader;
}

Catalog outside_source_catalog() {
  return {{"stdin32", "32-bit little-endian words on standard input"},
          {"stdin64", "64-bit little-endian words on standard input"},
          {"stdin.FORMAT", "Standard input in the given format"},
          {"file:PATH", "A file, device or FIFO, whose format is recognised"},
          {"file.FORMAT:PATH", "A file, device or FIFO in the given format"},
          {"exec.FORMAT:COMMAND", "The output of a shell command, with {seed} filled in"},
          {"plugin:PATH.so", "A shared library that implements rngscope/plugin.h"}};
}

}  // namespace rngscope
