#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rngscope {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string to_lower(std::string_view text);
/// The pieces between separators, empty ones included.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> pieces, std::string_view separator);

/// A user's text for an error message: quoted, shortened, and with control characters escaped.
[[nodiscard]] std::string excerpt(std::string_view text);
/// The text as one word of a POSIX shell command.
[[nodiscard]] std::string shell_quote(std::string_view text);
/// The same for a command that a report shows: printf spells out control characters and bytes that
/// are not UTF-8. Newlines at the end are lost.
[[nodiscard]] std::string shell_quote_on_one_line(std::string_view text);

/// Throws "unknown KIND 'name'; did you mean 'nearest'? ADVICE", without the question if no known
/// name is near. With no advice, lists `known`.
[[noreturn]] void refuse_unknown(std::string_view kind, std::string_view name,
                                 std::span<const std::string> known, std::string_view advice = {});

}  // namespace rngscope
