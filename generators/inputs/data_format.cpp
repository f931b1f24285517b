#include "rngscope/generators/inputs/data_format.hpp"

#include <fmt/core.h>

#include <utility>
#include <vector>

#include "rngscope/core/text.hpp"

namespace rngscope {
namespace {

std::vector<std::pair<std::string, DataFormat>> named_formats() {
  using enum BinaryType::Kind;
  using Kind = DataFormat::Kind;
  std::vector<std::pair<std::string, DataFormat>> formats{
      {"text", {Kind::text}}, {"csv", {Kind::text}}, {"hex", {Kind::hex}},
      {"bits", {Kind::bits}}, {"npy", {Kind::npy}},  {"dieharder", {Kind::dieharder}}};
  const auto add = [&](char letter, BinaryType::Kind kind, int bytes) {
    for (const std::string_view order : {"", "le", "be"}) {
      formats.emplace_back(fmt::format("{}{}{}", letter, 8 * bytes, order),
                           DataFormat{Kind::binary, {kind, bytes, order == "be"}});
    }
  };
  for (const int bytes : {4, 8, 1, 2, 3}) {
    add('u', unsigned_integer, bytes);
    add('i', signed_integer, bytes);
  }
  for (const int bytes : {8, 4}) add('f', real, bytes);
  return formats;
}

}  // namespace

std::string BinaryType::description() const {
  if (kind == Kind::boolean) return "booleans";
  const char* const sign = kind == Kind::signed_integer ? "signed " : "";
  if (bytes == 1) return fmt::format("{}bytes", sign);
  return fmt::format("{}{}-bit {}-endian {}", sign, bits(), big_endian ? "big" : "little",
                     kind == Kind::real ? "floats" : "words");
}

DataFormat parse_data_format(std::string_view name) {
  const std::string wanted = to_lower(name);
  std::vector<std::string> names;
  for (const auto& [known, format] : named_formats()) {
    if (known == wanted) return format;
    names.push_back(known);
  }
  refuse_unknown("format", name, names, "`rngscope list formats` describes them all.");
}

Catalog format_catalog() {
  Catalog catalog{{"u8", "Bytes; NIST's binary files, highest bit first"}};
  for (const int bits : {16, 24, 32, 64}) {
    catalog.push_back(
        {fmt::format("u{}", bits),
         fmt::format("{0}-bit little-endian words; u{0}be is big-endian, i{0} signed", bits)});
  }
  catalog.insert(catalog.end(),
                 {{"f32", "Little-endian single-precision floats; f32be is big-endian"},
                  {"f64", "Little-endian double-precision floats; f64be is big-endian"},
                  {"text", "Decimal integers or reals, as a list or as a table (also csv)"},
                  {"hex", "Hexadecimal words, or one long run of hexadecimal bytes"},
                  {"bits", "The characters 0 and 1; NIST's text files"},
                  {"dieharder", "dieharder's text, with its type, count and numbit lines"},
                  {"npy", "A NumPy array of integers, booleans or floats"}});
  return catalog;
}

}  // namespace rngscope
