#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

/// What the first lines of a text reveal about how its numbers are written.
namespace rngscope {

struct SampleLine {
  std::string_view text;
  std::size_t number = 0;  ///< From 1.
};

/// The lines that are neither blank nor comments. An unfinished last line loses its last token.
[[nodiscard]] std::vector<SampleLine> content_lines(std::string_view sample);

/// Some lines from the second half, which titles and headers do not reach.
[[nodiscard]] std::span<const SampleLine> body_of(std::span<const SampleLine> lines);

/// Whether the line has only numbers in that radix, and at least one.
[[nodiscard]] bool is_number_line(std::string_view line, int radix, bool decimal_comma);
/// Whether that holds for most lines. The others are errors, to be named when they are read.
[[nodiscard]] bool are_number_lines(std::span<const SampleLine> lines, int radix,
                                    bool decimal_comma);

[[nodiscard]] std::vector<std::string_view> split_fields(std::string_view line, char delimiter);

struct Punctuation {
  char delimiter = ' ';
  bool decimal_comma = false;
};

/// `first_line` is the text's first content line, which may be a header.
[[nodiscard]] Punctuation punctuation_of(std::span<const SampleLine> body,
                                         std::string_view first_line);

/// What the reader of a text is after, which settles how ambiguous digits are read.
enum class TextValues {
  words,     ///< Random bits, in words or in strings of digits.
  integers,  ///< Of a range that is not a number of bits.
  variates,  ///< Any numbers.
};

/// 2, 8, 10 or 16.
[[nodiscard]] int radix_of(std::span<const SampleLine> body, Punctuation punctuation,
                           TextValues values);

/// A line such as "4,7", if every line could be one real with a single decimal after a comma.
[[nodiscard]] const SampleLine* line_with_doubtful_comma(std::span<const SampleLine> body);

/// A line that reads as one number in groups of three digits, if all of them do.
[[nodiscard]] const SampleLine* line_with_digit_groups(std::span<const SampleLine> body);

}  // namespace rngscope
