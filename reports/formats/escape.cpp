#include "rngscope/reports/formats/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace rngscope {
namespace {

bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

/// The length of the printable character that starts `text`, or 0 if there is none.
std::size_t printable_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) return first >= 0x20 && first != 0x7f ? 1 : 0;
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  char32_t code = first & (0x7fU >> length);
  for (const char c : text.substr(1, length - 1)) {
    if (!is_continuation(c)) return 0;
    code = code << 6 | (static_cast<unsigned char>(c) & 0x3fU);
  }
  // Two-byte codes start after the C1 controls, which terminals obey.
  static constexpr std::array<char32_t, 3> kSmallest{0xa0, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  const bool allowed_in_xml = code <= 0x10ffff && code != 0xfffe && code != 0xffff;
  return code >= kSmallest.at(length - 2) && !surrogate && allowed_in_xml ? length : 0;
}

std::string_view entity_of(char c) {
  switch (c) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    default:
      return {};
  }
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length > 0) {
      shown += text.substr(0, length);
    } else {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    const std::string_view entity = entity_of(c);
    escaped += entity.empty() ? std::string_view{&c, 1} : entity;
  }
  return escaped;
}

std::string escape_markdown(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (c == '&' || c == '<' || c == '>') {
      escaped += entity_of(c);
      continue;
    }
    const bool special = std::string_view{"\\`*_[]|~$#"}.find(c) != std::string_view::npos;
    if (special || (escaped.empty() && (c == '-' || c == '+'))) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::size_t display_width(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::string shorten(std::string_view text, std::size_t width) {
  std::string shown = printable(text);
  if (display_width(shown) <= width) return shown;
  const std::size_t kept = width - std::min<std::size_t>(width, 3);
  std::size_t head = kept - kept / 2;
  std::size_t tail = shown.size() - kept / 2;
  while (head > 0 && is_continuation(shown[head])) --head;
  while (tail < shown.size() && is_continuation(shown[tail])) ++tail;
  return shown.replace(head, tail - head, "...");
}

}  // namespace rngscope
