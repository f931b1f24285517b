#include "rngscope/generators/inputs/text/sample_lines.hpp"

#include <algorithm>

#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMaxBodyLines = 400;
constexpr std::size_t kWidestLabelledRow = 16;
constexpr auto kNone = std::string_view::npos;
constexpr Separators kSeparators{false};

bool has_outside_quotes(std::string_view line, char wanted) {
  bool quoted = false;
  for (const char c : line) {
    if (c == '#' && !quoted) return false;
    if (c == wanted && !quoted) return true;
    quoted ^= c == '"';
  }
  return false;
}

bool is_comma_real(std::string_view token) {
  return token.find(',') != kNone && !token.ends_with(',') && !token.starts_with(',') &&
         parse_real_token(token, true);
}

/// "0,25" could be two integers. It is one real if every token reads that way, and either all are
/// below 1 or one would be an odd pair: "3,05", "-0,7", "1,5e-3".
bool commas_are_decimal(std::span<const SampleLine> body) {
  bool all_below_one = true;
  bool odd_pair = false;
  std::size_t misfits = 0;
  for (const SampleLine& line : body) {
    for (const std::string_view token : split_tokens(line.text, true)) {
      const std::size_t comma = token.find(',');
      if (comma == kNone) continue;
      const bool zero_padded = comma > 1 && token[0] == '0';
      if (!is_comma_real(token) || zero_padded) {
        ++misfits;
        continue;
      }
      const std::string_view fraction = token.substr(comma + 1);
      all_below_one &= token.starts_with("0,");
      odd_pair |= token.starts_with("-0,") || (fraction.size() > 1 && fraction[0] == '0') ||
                  fraction.find_first_of("eE") != kNone;
    }
  }
  return 10 * misfits < body.size() && (all_below_one || odd_pair);
}

/// Short words such as "a" or "bad" beside longer numbers are labels, not hexadecimal values.
std::size_t longest_hex_token(std::string_view line) {
  std::size_t longest = 0;
  for (const std::string_view token : split_tokens(line)) {
    if (is_number_token(token, 16, false)) longest = std::max(longest, token.size());
  }
  return longest;
}

/// Bits that nobody would write as a decimal number: "0110", or more digits than 2^64 has.
bool is_only_a_bit_string(std::string_view token) {
  return (token.size() > 20 || (token.size() > 1 && token[0] == '0')) &&
         is_number_token(token, 2, false);
}

/// Whether all have one width, and only their last digits are ever other than 0: "00", "01".
bool are_padded_digits(std::span<const std::string_view> tokens) {
  constexpr std::size_t kFewestTokens = 8;
  constexpr std::size_t kWidestPadding = 10;
  return tokens.size() >= kFewestTokens && std::ranges::all_of(tokens, [&](std::string_view token) {
           return token.size() > 1 && token.size() <= kWidestPadding &&
                  token.size() == tokens[0].size() &&
                  token.find_first_not_of('0') >= token.size() - 1 && is_digit(token.back());
         });
}

/// Whether they are numbers of several digits that have every digit but 8 and 9.
bool are_octal_words(std::span<const std::string_view> tokens) {
  // Decimal digits avoid 8 and 9 so long with probability 1e-9.
  constexpr std::size_t kTellingDigits = 96;
  std::array<std::size_t, 8> later_digits{};
  std::size_t count = 0;
  for (const std::string_view token : tokens) {
    if (!std::ranges::all_of(token, [](char c) { return digit_value(c) < 8; })) return false;
    for (const char c : token.substr(1)) ++later_digits.at(digit_value(c));
    count += token.size() - 1;
  }
  return count >= std::max(kTellingDigits, tokens.size()) &&
         32 * std::ranges::min(later_digits) > count;
}

/// The groups of "1,234,567", "1.234.567", "1 234 567" or "1'234'567"; none if it is not like that.
std::vector<std::string_view> digit_groups(std::string_view line) {
  line = trim(line);
  while (!line.empty() && (line.front() == '"' || line.front() == '-')) line.remove_prefix(1);
  if (line.ends_with('"')) line.remove_suffix(1);
  const std::size_t mark = line.find_first_of(",. '_");
  if (mark != kNone && line[mark] == ',') line = line.substr(0, line.find('.'));
  std::vector<std::string_view> groups = split(line, mark == kNone ? ',' : line[mark]);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const std::string_view group = groups[i];
    const bool fits = i == 0 ? group.size() <= 3 && (mark == kNone || !group.starts_with('0'))
                             : group.size() == 3;
    if (!fits || group.empty() || group.find_first_not_of("0123456789") != kNone) return {};
  }
  // One point is a decimal point.
  if (groups.size() == 2 && line[mark] == '.') groups.resize(1);
  return groups;
}

}  // namespace

std::vector<SampleLine> content_lines(std::string_view sample) {
  constexpr std::size_t kLongLine = 4096;
  std::vector<std::string_view> texts = split(sample, '\n');
  std::string_view& unfinished = texts.back();
  if (unfinished.size() < kLongLine) {
    unfinished = {};
  } else if (const std::size_t gap = unfinished.find_last_of(" \t;"); gap != kNone) {
    unfinished = unfinished.substr(0, gap);
  } else {
    unfinished = unfinished.substr(0, unfinished.rfind(','));
  }
  std::vector<SampleLine> lines;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    std::string_view rest = texts[i];
    if (!kSeparators.take_token(rest).empty()) lines.push_back({texts[i], i + 1});
  }
  return lines;
}

std::span<const SampleLine> body_of(std::span<const SampleLine> lines) {
  // A very long line is the data, however many short ones come before it.
  constexpr std::size_t kLongerThanAnyTitle = 1000;
  if (lines.size() > 1 && lines.back().text.size() > kLongerThanAnyTitle &&
      lines[lines.size() / 2].text.size() < kLongerThanAnyTitle / 4) {
    return lines.last(1);
  }
  return lines.last(std::min((lines.size() + 1) / 2, kMaxBodyLines));
}

bool is_number_line(std::string_view line, int radix, bool decimal_comma) {
  const Separators separators{decimal_comma};
  bool any = false;
  for (std::string_view token; !(token = separators.take_token(line)).empty(); any = true) {
    if (!is_number_token(token, radix, decimal_comma)) return false;
  }
  return any;
}

bool are_number_lines(std::span<const SampleLine> lines, int radix, bool decimal_comma) {
  const auto count =
      static_cast<std::size_t>(std::ranges::count_if(lines, [&](const SampleLine& line) {
        return is_number_line(line.text, radix, decimal_comma);
      }));
  return count > 0 && 2 * count >= lines.size();
}

std::vector<std::string_view> split_fields(std::string_view line, char delimiter) {
  std::vector<std::string_view> fields;
  while (!trim(line).empty()) fields.push_back(take_field(line, delimiter));
  return fields;
}

Punctuation punctuation_of(std::span<const SampleLine> body, std::string_view first_line) {
  Punctuation punctuation;
  for (const char mark : {',', '\t', '|', ';'}) {
    const auto has_mark = [mark](const SampleLine& line) {
      return has_outside_quotes(trim(line.text), mark);
    };
    if (2 * std::ranges::count_if(body, has_mark) >= std::ssize(body)) punctuation.delimiter = mark;
  }
  if (punctuation.delimiter == ',') {
    const std::vector<std::string_view> names = split_fields(first_line, ',');
    const bool two_named_columns = names.size() == 2 && first_line.find(", ") == kNone &&
                                   !parse_real_token(names[0], false) &&
                                   !parse_real_token(names[1], false);
    if (!two_named_columns && commas_are_decimal(body)) return {' ', true};
  }
  for (const SampleLine& line : body) {
    punctuation.decimal_comma |=
        std::ranges::any_of(split_fields(line.text, punctuation.delimiter), is_comma_real);
  }
  return punctuation;
}

int radix_of(std::span<const SampleLine> body, Punctuation punctuation, TextValues values) {
  if (punctuation.decimal_comma) return 10;
  std::vector<std::string_view> tokens;
  for (const SampleLine& line : body)
    std::ranges::copy(split_tokens(line.text), std::back_inserter(tokens));
  if (are_padded_digits(tokens)) return 10;
  if (values != TextValues::variates && are_octal_words(tokens)) return 8;
  std::size_t binary_lines = 0;
  bool has_bit_string = false;
  std::size_t hex_only = 0;
  std::size_t hexadecimal = 0;
  std::size_t decimal_only = 0;
  for (const SampleLine& line : body) {
    binary_lines += is_number_line(line.text, 2, false) ? 1 : 0;
    const std::size_t longest = longest_hex_token(line.text);
    for (const std::string_view token : split_tokens(line.text)) {
      has_bit_string |= is_only_a_bit_string(token);
      const bool is_hex = is_number_token(token, 16, false);
      const bool is_decimal =
          token.find_first_of("xX") == kNone &&
          (std::ranges::all_of(token, is_digit) || is_number_token(token, 10, false));
      hexadecimal += is_hex ? 1 : 0;
      hex_only += is_hex && !is_decimal && token.size() + 1 >= longest ? 1 : 0;
      decimal_only += is_decimal && !is_hex ? 1 : 0;
    }
  }
  // Counts of rare events are nearly all 0 or 1 too.
  if (20 * binary_lines >= 19 * body.size() && (has_bit_string || values == TextValues::words)) {
    return 2;
  }
  // A slip such as "12a4" among decimal numbers does not make them hexadecimal, nor does a label.
  const bool has_labels = std::ranges::all_of(body, [&](const SampleLine& line) {
    const std::vector<std::string_view> fields = split_fields(line.text, punctuation.delimiter);
    return fields.size() > 1 && fields.size() <= kWidestLabelledRow &&
           std::ranges::any_of(fields, [](std::string_view field) {
             return field.size() == 1 && digit_value(field[0]) > 9;
           });
  });
  return 8 * hex_only > hexadecimal && 10 * decimal_only < body.size() && !has_labels ? 16 : 10;
}

const SampleLine* line_with_doubtful_comma(std::span<const SampleLine> body) {
  const SampleLine* telling = nullptr;
  for (const SampleLine& line : body) {
    const std::string_view text = trim(line.text);
    if (!parse_real_token(text, true)) return nullptr;
    const std::size_t comma = text.find(',');
    if (comma == kNone) continue;
    if (comma + 2 != text.size()) return nullptr;
    if (telling == nullptr) telling = &line;
  }
  return telling;
}

const SampleLine* line_with_digit_groups(std::span<const SampleLine> body) {
  const SampleLine* telling = nullptr;
  for (const SampleLine& line : body) {
    const std::vector<std::string_view> groups = digit_groups(line.text);
    if (groups.empty()) return nullptr;
    // Separate integers would not be padded with zeros in every column but the first.
    const bool padded = std::any_of(groups.begin() + 1, groups.end(),
                                    [](std::string_view group) { return group[0] == '0'; });
    if (telling == nullptr && (padded || (groups.size() > 2 && groups[0].size() < 3)))
      telling = &line;
  }
  return telling;
}

}  // namespace rngscope
