#include "rngscope/generators/inputs/recognition.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/npy.hpp"
#include "rngscope/generators/inputs/text/text_buffer.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kHeadBytes = 4096;
/// Random bytes are all printable this far with probability below 1e-12.
constexpr std::size_t kTellingBytes = 64;

struct Signature {
  std::string_view magic;
  std::string_view what;
};

/// Random bytes start like one of these with probability below 1e-7.
constexpr std::array<Signature, 9> kSignatures{{
    {"\x1f\x8b\x08"sv, "compressed with gzip; read it with 'exec:zcat PATH'"},
    {"\xfd\x37zXZ\0"sv, "compressed with xz; read it with 'exec:xzcat PATH'"},
    {"\x28\xb5\x2f\xfd"sv, "compressed with zstd; read it with 'exec:zstdcat PATH'"},
    {"BZh91AY"sv, "compressed with bzip2; read it with 'exec:bzcat PATH'"},
    {"PK\x03\x04"sv, "a zip archive, .npz file or spreadsheet; unpack it or save it as CSV"},
    {"\xd0\xcf\x11\xe0\xa1"sv, "a spreadsheet; save it as CSV"},
    {"\x89HDF\r\n"sv, "an HDF5 file; save the array as .npy"},
    {"MATLAB "sv, "a MATLAB file; write the array with fwrite or as CSV"},
    {"\x7f\x45LF"sv, "a program; use exec.FORMAT:COMMAND or plugin:PATH.so"},
}};

/// Uniform reals are all in [0, 1] and nearly all above 2^-8, which words read as floats are not.
std::optional<BinaryType> unit_real_type(std::string_view head) {
  for (const int bytes : {4, 8}) {
    for (const bool big_endian : {false, true}) {
      const BinaryType type{BinaryType::Kind::real, bytes, big_endian};
      const std::size_t count = head.size() / static_cast<std::size_t>(bytes);
      std::size_t inside = 0;
      std::size_t large = 0;
      for (; inside < count; ++inside) {
        const double x = decode_real(&head[inside * static_cast<std::size_t>(bytes)], type);
        if (const bool is_unit = x >= 0 && x <= 1; !is_unit) break;
        large += x > 0x1p-8 ? 1 : 0;
      }
      if (count >= 32 && inside == count && 4 * large > 3 * count) return type;
    }
  }
  return std::nullopt;
}

bool is_mostly_numbers(std::string_view text) {
  const auto digits = std::ranges::count_if(text, [](char c) { return digit_value(c) < 10; });
  const auto characters = std::ranges::count_if(text, [](char c) { return c != '\0' && c != ' '; });
  return 4 * digits > characters && text.find_first_not_of(text[0]) != std::string_view::npos;
}

/// A few printable bytes may be chance, unless they are all numbers or whole lines.
bool is_short_text(std::string_view head) {
  if (head.find_first_not_of("0123456789.,+- \t\r\n") == std::string_view::npos) return true;
  return head.ends_with('\n') && (std::ranges::count(head, '\n') > 1 || is_mostly_numbers(head) ||
                                  head.find_first_of("0123456789") == std::string_view::npos);
}

}  // namespace

std::optional<DataFormat> recognise_format(ByteStream& stream) {
  const std::string_view head = stream.peek(kHeadBytes);
  if (head.starts_with(kNpyMagic)) return DataFormat{DataFormat::Kind::npy};
  for (const auto& [magic, what] : kSignatures) {
    if (head.starts_with(magic))
      refuse("{} is {}, or to test its bytes name a format", stream.name(), what);
  }
  if (looks_like_text(head) && (head.size() >= kTellingBytes || is_short_text(head))) {
    return DataFormat{DataFormat::Kind::text};
  }
  if (const auto type = unit_real_type(head)) return DataFormat{DataFormat::Kind::binary, *type};
  return std::nullopt;
}

std::optional<std::string> doubt_binary(ByteStream& stream, BinaryType type) {
  const std::string_view head = stream.peek(kHeadBytes);
  if (head.starts_with(kNpyMagic)) {
    refuse("{} is a NumPy file, not {}; use the format npy", stream.name(), type.description());
  }
  if (head.size() >= kTellingBytes && looks_like_text(head)) {
    if (is_mostly_numbers(head)) {
      refuse(
          "{} is text, not {}; use the format text, hex or bits, as in stdin.text, or make the "
          "program write raw words",
          stream.name(), type.description());
    }
    return "The input looks like text, but was read as raw binary, as asked.";
  }
  if (const auto real = unit_real_type(head); real && type.kind != BinaryType::Kind::real) {
    return fmt::format("The input looks like {} in [0, 1]; if it is, use the format f{}{}.",
                       real->description(), real->bits(), real->big_endian ? "be" : "");
  }
  return std::nullopt;
}

}  // namespace rngscope
