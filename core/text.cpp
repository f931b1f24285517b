#include "rngscope/core/text.hpp"

#include <algorithm>
#include <bit>
#include <cctype>

#include "rngscope/core/near_names.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kExcerptLength = 80;

bool is_utf8(std::string_view text) {
  int due = 0;
  for (const char c : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(c));
    if ((ones == 1) != (due > 0) || ones > 4) return false;
    due = ones == 1 ? due - 1 : std::max(ones - 1, 0);
  }
  return due == 0;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\v\f";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::string to_lower(std::string_view text) {
  std::string lower{text};
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const std::size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::string join(std::span<const std::string> pieces, std::string_view separator) {
  std::string joined;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i > 0) joined += separator;
    joined += pieces[i];
  }
  return joined;
}

std::string excerpt(std::string_view text) {
  std::string shown = "'";
  for (const char c : text.substr(0, kExcerptLength)) {
    const auto byte = static_cast<unsigned char>(c);
    shown += std::iscntrl(byte) != 0 ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return shown + (text.size() > kExcerptLength ? "...'" : "'");
}

std::string shell_quote(std::string_view text) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view{"_-+=:,./@%"}.find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string{text};
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string{"'\\''"} : std::string(1, c);
  return quoted + "'";
}

std::string shell_quote_on_one_line(std::string_view text) {
  const bool keeps_high_bytes = is_utf8(text);
  const auto is_shown = [&](unsigned char byte) {
    return byte < 0x80 ? std::iscntrl(byte) == 0 : keeps_high_bytes;
  };
  if (std::ranges::all_of(text, is_shown)) return shell_quote(text);
  std::string escaped;
  for (const char c : text) {
    if (const auto byte = static_cast<unsigned char>(c); c == '\n' || c == '\\') {
      escaped += c == '\n' ? R"(\n)" : R"(\\)";
    } else {
      escaped += is_shown(byte) ? std::string(1, c) : fmt::format("\\0{:03o}", byte);
    }
  }
  return fmt::format("\"$(printf %b {})\"", shell_quote(escaped));
}

void refuse_unknown(std::string_view kind, std::string_view name,
                    std::span<const std::string> known, std::string_view advice) {
  if (known.empty()) refuse("unknown {} {}; there are none to give", kind, excerpt(name));
  const auto meant = name_meant(name.substr(0, kExcerptLength), known);
  refuse(
      "unknown {} {}{} {}", kind, excerpt(name),
      meant ? fmt::format("; did you mean '{}'?", *meant) : ".",
      advice.empty() ? fmt::format("The choices are {}.", join(known, ", ")) : std::string{advice});
}

}  // namespace rngscope
