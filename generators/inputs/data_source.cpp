#include "rngscope/generators/inputs/data_source.hpp"

#include <fmt/format.h>

#include "rngscope/core/refuse.hpp"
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

/// An input whose format is known: text, or else binary of a type that may be unknown.
struct OpenData {
  std::unique_ptr<ByteStream> stream;
  std::optional<std::uint64_t> seed;
  std::string name;
  std::string stamp;
  std::optional<TextInput> text;
  std::optional<BinaryType> type;
  std::string container;
  std::optional<std::string> doubt;

  void describe(InputAccount& account) const {
    account.set_seed(seed);
    account.set_stamp(stamp);
    account.wrap(container);
    if (doubt) account.add_note(*doubt);
  }
};

OpenData open_origin(const SourceSpec& spec, const Opening& opening) {
  using enum SourceSpec::Kind;
  if (spec.kind() == array)
    return {open_memory_bytes(excerpt(spec.text()), spec.bytes(), opening.stop)};
  if (spec.kind() == standard_input) {
    if (!spec.argument().empty()) refuse("stdin takes nothing after a colon; write stdin.FORMAT");
    return {open_stdin_bytes(opening.stop)};
  }
  if (trim(spec.argument()).empty()) {
    refuse("{} needs {}", excerpt(spec.text()),
           spec.kind() == file ? "a path: file:PATH or file.FORMAT:PATH"
                               : "a command: exec.FORMAT:COMMAND");
  }
  if (spec.kind() == file) return {open_file_bytes(spec.argument(), opening.stop)};
  std::string line = spec.argument();
  std::optional<std::uint64_t> seed;
  for (std::size_t at = 0; (at = line.find(kSeedMark, at)) != std::string::npos;) {
    line.replace(at, kSeedMark.size(), std::to_string(opening.seed));
    seed = opening.seed;
  }
  return {open_command_bytes(line, opening.stop), seed};
}

OpenData open_data(const SourceSpec& spec, const Opening& opening, TextValues values) {
  const auto stated =
      spec.format() ? std::optional{parse_data_format(*spec.format())} : std::nullopt;
  OpenData data = open_origin(spec, opening);
  data.name = data.stream->name();
  data.stamp = data.stream->stamp();
  const std::optional<DataFormat> format = stated ? stated : recognise_format(*data.stream);
  if (!format || format->kind == DataFormat::Kind::binary) {
    if (opening.column && !data.stream->peek(1).empty())
      refuse("--column is for text and .npy tables, and {} is read as raw binary", data.name);
    if (format) data.type = format->type;
    // A declared range such as 48..57 says that printable bytes are meant.
    const bool printable = opening.range && opening.range->min > 8 && opening.range->max < 128;
    if (stated && !printable) data.doubt = doubt_binary(*data.stream, stated->type);
  } else if (format->kind != DataFormat::Kind::npy) {
    data.text =
        open_text(std::move(data.stream), stated ? std::optional{stated->kind} : std::nullopt,
                  opening.column, values);
  } else if (!data.stream->peek(1).empty()) {
    NpyArray array = open_npy(std::move(data.stream), opening.column);
    data.stream = std::move(array.elements);
    data.type = array.type;
    data.container = fmt::format("{}NumPy array of shape ({}), ",
                                 opening.column ? "column " + *opening.column + " of a " : "",
                                 fmt::join(array.shape, ", "));
  }
  return data;
}

}  // namespace

std::unique_ptr<Source> open_data_source(const SourceSpec& spec, const Opening& opening) {
  const bool in_bits =
      !opening.range || (opening.range->min == 0 && opening.range->is_power_of_two());
  OpenData data = open_data(spec, opening, in_bits ? TextValues::words : TextValues::integers);
  std::unique_ptr<InputSource> source;
  if (data.text && data.text->holds_integers()) {
    source = read_text_words(std::move(*data.text), opening.range);
  } else if (data.text) {
    source = reals_as_words(read_text_reals(std::move(*data.text), RealDomain::unit_interval),
                            data.name, opening.range);
  } else if (data.type && data.type->kind == BinaryType::Kind::real) {
    source = reals_as_words(read_binary_reals(std::move(data.stream), *data.type), data.name,
                            opening.range);
  } else {
    const int bytes = opening.range && opening.range->max >> 32 != 0 ? 8 : 4;
    source =
        read_binary_words(std::move(data.stream), data.type.value_or(BinaryType{.bytes = bytes}),
                          opening.range, data.type ? WordSize::stated : WordSize::guessed);
  }
  data.describe(*source);
  return source;
}

std::unique_ptr<RealReader> open_reals(const SourceSpec& spec, const Opening& opening) {
  if (!spec.is_data()) {
    refuse("{} is not data; write file:PATH, stdin.FORMAT or exec.FORMAT:COMMAND",
           excerpt(spec.text()));
  }
  OpenData data = open_data(spec, opening, TextValues::variates);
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
