#include "rngscope/generators/inputs/wrappers/dump_layout.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostTitleLines = 8;
constexpr std::size_t kMostLineBytes = 256;

struct DumpLine {
  std::string_view offset;
  std::vector<std::string_view> fields;
  bool follows_repeats = false;
};

/// The lines that have fields, if the rest are as a dump's may be.
std::vector<DumpLine> dump_lines(std::span<const std::string_view> lines, bool ends_in_gap) {
  std::vector<DumpLine> found;
  bool repeats = false;
  for (std::string_view rest : lines) {
    if (trim(rest) == "*") repeats = true;
    if (repeats && rest.starts_with('*')) continue;
    if (trim(rest).empty()) continue;
    const std::string_view offset = take_dump_offset(rest);
    if (offset.size() < (ends_in_gap ? 4U : 6U)) return {};
    if (rest.find_first_of(",;\t") < dump_fields(rest, ends_in_gap).size()) return {};
    DumpLine line{offset, split_tokens(dump_fields(rest, ends_in_gap)),
                  std::exchange(repeats, false)};
    if (!line.fields.empty()) found.push_back(std::move(line));
  }
  return found;
}

/// The one step between the offsets, in that radix.
std::optional<std::size_t> offset_step(std::span<const DumpLine> lines, int radix) {
  std::optional<std::uint64_t> step;
  std::uint64_t previous = 0;
  for (const DumpLine& line : lines) {
    const auto offset = parse_integer_token(line.offset, radix, false);
    if (!offset) return std::nullopt;
    const std::uint64_t gap = offset->magnitude - std::exchange(previous, offset->magnitude);
    if (&line == lines.data() || line.follows_repeats) continue;
    if (step.value_or(gap) != gap) return std::nullopt;
    step = gap;
  }
  return step >= 4U && step <= kMostLineBytes ? step : std::nullopt;
}

/// Completes the layout, given the bytes of a line. od pads with zeros in every radix but 10.
bool find_fields(std::span<const DumpLine> lines, DumpLayout& layout) {
  const std::size_t count = lines[0].fields.size();
  const std::size_t bytes = layout.line_bytes / count;
  if (layout.line_bytes % count != 0 || !std::has_single_bit(bytes) || bytes > 8) return false;
  layout.field.bytes = static_cast<int>(bytes);
  const auto all = [&](auto holds) {
    return std::ranges::all_of(lines.first(lines.size() - 1), [&](const DumpLine& line) {
      return line.fields.size() == count && std::ranges::all_of(line.fields, holds);
    });
  };
  for (const auto& [radix, digits] :
       {std::pair{16, 2 * bytes}, {8, (8 * bytes + 2) / 3}, {2, 8 * bytes}}) {
    layout.radix = radix;
    if (all([radix = radix, digits = digits](std::string_view field) {
          return field.size() == digits && is_number_token(field, radix, false);
        })) {
      layout.is_bytes = layout.ends_in_gap && radix != 8;
      return true;
    }
  }
  layout.radix = 10;
  if (layout.ends_in_gap) return false;
  const auto is_digits = [](std::string_view field) {
    return field.find_first_not_of("0123456789") == field.npos;
  };
  if (all(is_digits)) return true;
  layout.field.kind = BinaryType::Kind::signed_integer;
  if (all([&](std::string_view field) { return is_digits(field.substr(field[0] == '-')); }))
    return true;
  layout.field.kind = BinaryType::Kind::real;
  return bytes >= 4 &&
         all([](std::string_view field) { return is_number_token(field, 10, false); });
}

std::optional<DumpLayout> complete_layout(std::span<const std::string_view> texts,
                                          const DumpLayout& layout) {
  const auto lines = dump_lines(texts, layout.ends_in_gap);
  if (lines.size() < 2) return std::nullopt;
  // od counts in octal with seven digits, and so does hexdump in hexadecimal.
  for (const int radix : {16, 8, 10}) {
    DumpLayout attempt = layout;
    attempt.offset_radix = radix;
    attempt.line_bytes = offset_step(lines, radix).value_or(0);
    if (attempt.line_bytes > 0 && find_fields(lines, attempt)) return attempt;
  }
  return std::nullopt;
}

}  // namespace

std::string_view take_dump_offset(std::string_view& line) {
  std::size_t digits = 0;
  while (digits < line.size() && digit_value(line[digits]) < 16) ++digits;
  const std::string_view offset = line.substr(0, digits);
  line.remove_prefix(digits);
  if (line.starts_with(':')) line.remove_prefix(1);
  return line.empty() || line[0] == ' ' || line[0] == '\r' ? offset : std::string_view{};
}

std::string_view dump_fields(std::string_view rest, bool ends_in_gap) {
  return rest.substr(0, ends_in_gap ? rest.find("  ", rest.find_first_not_of(' '))
                                    : std::min(rest.find('|'), rest.find('>')));
}

std::optional<DumpLayout> find_dump_layout(std::string_view head) {
  std::vector<std::string_view> texts = split(head, '\n');
  texts.pop_back();
  for (std::size_t titles = 0; titles < std::min(texts.size(), kMostTitleLines); ++titles) {
    std::string_view rest = texts[titles];
    const std::size_t digits = take_dump_offset(rest).size();
    if (digits == 0 || !texts[titles].starts_with('0')) continue;
    DumpLayout layout{.first_line = static_cast<std::size_t>(texts[titles].data() - head.data()),
                      .ends_in_gap = texts[titles].substr(digits).starts_with(':')};
    if (const auto found = complete_layout(std::span{texts}.subspan(titles), layout)) return found;
    if (layout.ends_in_gap || digits < 8) return std::nullopt;
    layout.ends_in_gap = true;
    return complete_layout(std::span{texts}.subspan(titles), layout);
  }
  return std::nullopt;
}

}  // namespace rngscope
