#include "rngscope/generators/inputs/text/layout.hpp"

#include <algorithm>
#include <array>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

using Fields = std::vector<std::string_view>;

/// The columns of the body of a text, as if it were a table.
class BodyColumns {
 public:
  BodyColumns(std::span<const SampleLine> body, const TextLayout& layout)
      : radix_{layout.radix}, punctuation_{layout.punctuation} {
    std::vector<Fields> rows;
    std::vector<std::size_t> widths;
    std::vector<std::size_t> numbers;
    for (const SampleLine& line : body) {
      const Fields& row = rows.emplace_back(fields(line));
      widths.push_back(row.size());
      numbers.resize(std::max(numbers.size(), row.size()));
      for (std::size_t i = 0; i < row.size(); ++i) numbers[i] += is_number(row[i]) ? 1 : 0;
    }
    std::ranges::sort(widths);
    width = widths[widths.size() / 2];
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (2 * numbers[i] >= body.size()) numeric.push_back(i);
    }
    if (numeric.empty()) return;
    if (numeric.size() == 1) {
      only_counts = counts_rows(rows, numeric[0]);
    } else if (counts_rows(rows, numeric.front())) {
      counter = numeric.front();
    } else if (counts_rows(rows, numeric.back())) {
      counter = numeric.back();
    }
  }

  [[nodiscard]] Fields fields(const SampleLine& line) const {
    Fields row = split_fields(line.text, punctuation_.delimiter);
    while (!row.empty() && row.back().empty()) row.pop_back();
    return row;
  }

  /// A row with a damaged cell still counts, so that reading it names the cell. A header may have
  /// numbers too, as pandas' ",0,1" does, but not above the row numbers.
  [[nodiscard]] bool is_row(const SampleLine& line) const {
    const Fields row = fields(line);
    const auto has_number = [&](std::size_t i) { return i < row.size() && is_number(row[i]); };
    if (counter) return has_number(*counter) && 2 * row.size() > width - 1;
    return 2 * static_cast<std::size_t>(std::ranges::count_if(numeric, has_number)) >
           numeric.size();
  }

  std::size_t width = 0;
  std::vector<std::size_t> numeric;
  std::optional<std::size_t> counter;  ///< Of several numeric columns, one that orders the rows.
  bool only_counts = false;            ///< There is one numeric column, and it orders the rows.

 private:
  [[nodiscard]] bool is_number(std::string_view field) const {
    return is_number_token(field, radix_, punctuation_.decimal_comma);
  }

  /// Row numbers rise by one step. Times and addresses just rise, for longer than chance allows.
  [[nodiscard]] bool counts_rows(const std::vector<Fields>& rows, std::size_t column) const {
    constexpr std::ptrdiff_t kTellingRises = 12;
    std::vector<double> steps;
    std::optional<double> previous;
    for (const Fields& row : rows) {
      const auto value = column < row.size()
                             ? parse_number_token(row[column], radix_, punctuation_.decimal_comma)
                             : std::nullopt;
      if (!value) continue;
      if (previous) steps.push_back(*value - *previous);
      previous = value;
    }
    if (steps.size() < 2 || std::ranges::any_of(steps, [](double step) { return step < 0; }))
      return false;
    return (steps[0] >= 1 && std::ranges::count(steps, steps[0]) == std::ssize(steps)) ||
           std::ranges::count_if(steps, [](double step) { return step > 0; }) >= kTellingRises;
  }

  int radix_;
  Punctuation punctuation_;
};

/// The names of the columns, if the line has one for each.
std::vector<std::string> column_names(const SampleLine& line, const BodyColumns& columns) {
  std::string_view text = trim(line.text);
  if (text.starts_with('#') || text.starts_with('%')) text.remove_prefix(1);
  const Fields fields = columns.fields({text});
  std::vector<std::string> names(fields.begin(), fields.end());
  if (columns.width == 1 && names.size() > 1) return {std::string{trim(text)}};
  // R writes no name above its row numbers.
  if (columns.counter == 0U && names.size() + 1 == columns.width) names.emplace(names.begin());
  if (names.size() < columns.width) names.clear();
  return names;
}

std::string list_columns(const BodyColumns& columns, const std::vector<std::string>& names) {
  constexpr std::size_t kMostListed = 12;
  std::vector<std::string> items;
  for (const std::size_t i :
       std::span{columns.numeric}.first(std::min(kMostListed, columns.numeric.size()))) {
    items.push_back(i < names.size() ? fmt::format("{} ({})", i + 1, excerpt(names[i]))
                                     : std::to_string(i + 1));
  }
  return join(items, ", ") + (columns.numeric.size() > kMostListed ? "..." : "");
}

std::size_t requested_column(const LayoutRequest& request, const BodyColumns& columns,
                             const std::vector<std::string>& names) {
  const std::string_view wanted = trim(*request.column);
  for (const bool exact : {true, false}) {
    const auto matches = [&](const std::string& name) {
      return exact ? name == wanted : to_lower(name) == to_lower(wanted);
    };
    if (std::ranges::count_if(names, matches) > 1) {
      refuse("--column: {} has several columns named {}; give a number: {}", request.name,
             excerpt(wanted), list_columns(columns, names));
    }
    const auto match = std::ranges::find_if(names, matches);
    if (match != names.end()) return static_cast<std::size_t>(match - names.begin());
  }
  if (const auto number = parse_integer_token(wanted, 10, false);
      number && !number->negative && number->magnitude >= 1 && number->magnitude <= columns.width) {
    return number->magnitude - 1;
  }
  refuse("--column: {} has no column {}; its columns of numbers are {}", request.name,
         excerpt(wanted), list_columns(columns, names));
}

/// Without --column: the only column of values, or all of a bare grid of numbers.
std::optional<std::size_t> obvious_column(const LayoutRequest& request, const BodyColumns& columns,
                                          const std::vector<std::string>& names, bool is_list,
                                          std::size_t line) {
  const std::size_t candidates = columns.numeric.size() - (columns.counter ? 1 : 0);
  if (is_list && !columns.counter && (candidates <= 1 || names.size() != columns.width)) {
    return std::nullopt;
  }
  if (candidates == 1) return columns.numeric[columns.counter == columns.numeric[0] ? 1 : 0];
  refuse("{}, line {}: the table has several columns of numbers; choose one with --column: {}",
         request.name, line, list_columns(columns, names));
}

void collect_tokens(std::span<const SampleLine> lines, TextLayout& layout) {
  for (const SampleLine& line : lines) {
    std::string_view rest = line.text;
    if (layout.column) {
      for (std::size_t i = 0; i < *layout.column; ++i)
        static_cast<void>(take_field(rest, layout.punctuation.delimiter));
      rest = take_field(rest, layout.punctuation.delimiter);
    }
    std::ranges::copy(split_tokens(rest, layout.punctuation.decimal_comma),
                      std::back_inserter(layout.tokens));
  }
}

/// The last line with any text before `offset`, which may be a comment that names the columns.
SampleLine line_before(std::string_view sample, std::size_t offset) {
  const std::string_view before =
      sample.substr(0, sample.substr(0, offset).find_last_not_of(" \t\r\n,;") + 1);
  return {before.substr(before.rfind('\n') + 1)};
}

/// The nearest header line, unless another (above a row of units, say) has the requested name.
std::vector<std::string> header_of(std::span<const SampleLine> titles, const SampleLine& comment,
                                   const BodyColumns& columns, const LayoutRequest& request) {
  if (request.column) {
    std::vector<SampleLine> candidates(titles.rbegin(), titles.rend());
    candidates.push_back(comment);
    for (const SampleLine& line : candidates) {
      std::vector<std::string> names = column_names(line, columns);
      const std::string wanted = to_lower(trim(*request.column));
      if (std::ranges::find(names, wanted, to_lower) != names.end()) return names;
    }
  }
  return titles.empty() ? std::vector<std::string>{} : column_names(titles.back(), columns);
}

/// A title or header with no data under it is an empty table, not a wrong format.
bool is_only_a_header(std::span<const SampleLine> lines) {
  constexpr std::size_t kLongestHeader = 200;
  return lines.size() == 1 && lines[0].text.size() < kLongestHeader &&
         lines[0].text.find_first_of("0123456789") == std::string_view::npos &&
         !is_number_line(lines[0].text, 16, false) && !is_number_line(lines[0].text, 10, false);
}

/// Such a line is a first value that went wrong, and must not pass for a header.
bool is_missing_value(std::string_view line) {
  constexpr std::array<std::string_view, 4> kMarks{"na", "n/a", "null", "none"};
  const Fields tokens = split_tokens(line);
  return tokens.size() == 1 &&
         (starts_cell_error(tokens[0]) || std::ranges::count(kMarks, to_lower(tokens[0])) > 0);
}

/// Digits in groups of three, in whole lines or in a column, would read as several small numbers.
void refuse_digit_groups(std::span<const SampleLine> body, const BodyColumns& columns,
                         const LayoutRequest& request) {
  const auto check = [&](std::span<const SampleLine> cells) {
    if (const SampleLine* grouped = line_with_digit_groups(cells)) {
      refuse(
          "{}, line {}: {} seems to have thousands separators; write the numbers without them, and "
          "any decimals after a point",
          request.name, grouped->number, excerpt(trim(grouped->text)));
    }
  };
  check(body);
  std::vector<std::vector<SampleLine>> others(columns.width);
  for (const SampleLine& line : body) {
    const Fields row = columns.fields(line);
    for (std::size_t i = 0; i < std::min(row.size(), columns.width); ++i) {
      if (!std::ranges::binary_search(columns.numeric, i))
        others[i].push_back({row[i], line.number});
    }
  }
  for (const auto& cells : others) check(cells);
}

/// Throws Error if what would be read without --column may well not be the values.
void refuse_doubtful_choice(std::span<const SampleLine> body, const BodyColumns& columns,
                            const TextLayout& layout, bool has_header,
                            const LayoutRequest& request) {
  const auto [delimiter, decimal_comma] = layout.punctuation;
  if (columns.only_counts && (columns.width > 1 || (has_header && delimiter != ' '))) {
    refuse(
        "{0}: column {1} counts the rows, and no other is mostly plain numbers; write the values "
        "like 1234 or -0.5, or to read that column add --column {1}",
        request.name, columns.numeric[0] + 1);
  }
  // Only variates can be reals above 1.
  if (request.values != TextValues::variates || layout.column || decimal_comma) return;
  if (const SampleLine* line = line_with_doubtful_comma(body)) {
    refuse(
        "{}, line {}: {} could be one number or two; write a decimal point, or a space between two "
        "numbers",
        request.name, line->number, excerpt(trim(line->text)));
  }
}

/// Brackets are passed over, but around only some values they are an accountant's minus signs.
void refuse_bracketed_negatives(std::string_view sample, const TextLayout& layout,
                                const LayoutRequest& request) {
  const auto offset = [&](std::string_view token) {
    return static_cast<std::size_t>(token.data() - sample.data());
  };
  const auto is_bracketed = [&](std::string_view token) {
    return sample.substr(0, offset(token)).ends_with('(') &&
           sample.substr(offset(token) + token.size()).starts_with(')');
  };
  const auto first = std::ranges::find_if(layout.tokens, is_bracketed);
  if (first == layout.tokens.end() || std::ranges::all_of(layout.tokens, is_bracketed)) return;
  refuse(
      "{}, line {}: {} is in brackets, unlike other values; if it is negative write a minus sign, "
      "and else remove them",
      request.name, std::ranges::count(sample.substr(0, offset(*first)), '\n') + 1,
      excerpt(*first));
}

}  // namespace

TextLayout find_layout(std::string_view sample, const LayoutRequest& request) {
  std::vector<SampleLine> lines = content_lines(sample);
  std::erase_if(lines, [&](const SampleLine& line) { return line.number < request.first_line; });
  TextLayout layout{.radix = request.radix.value_or(10)};
  if (lines.empty() || is_only_a_header(lines)) {
    layout.data_offset = sample.rfind('\n') + 1;
    layout.data_line += static_cast<std::size_t>(std::ranges::count(sample, '\n'));
    return layout;
  }
  const std::span<const SampleLine> body = body_of(lines);
  layout.punctuation = punctuation_of(body, lines[0].text);
  layout.radix =
      request.radix ? *request.radix : radix_of(body, layout.punctuation, request.values);
  if (layout.radix != 10) layout.punctuation.decimal_comma = false;
  const bool decimal_comma = layout.punctuation.decimal_comma;
  const BodyColumns columns{body, layout};
  if (layout.radix == 10 && !request.column) refuse_digit_groups(body, columns, request);
  const bool is_list = are_number_lines(body, layout.radix, decimal_comma);
  const bool by_columns = !is_list || columns.counter || request.column;
  const auto first = std::ranges::find_if(lines, [&](const SampleLine& line) {
    if (is_missing_value(line.text)) return true;
    return by_columns ? columns.is_row(line)
                      : is_number_line(line.text, layout.radix, decimal_comma);
  });
  if ((by_columns && columns.numeric.empty()) || first == lines.end()) {
    refuse(
        "{}, line {}: {} is text, but not numbers in base {}; name the format, as in "
        "file.hex:PATH, or decode it, as in 'exec.u8:base64 -d PATH'",
        request.name, body[0].number, excerpt(trim(body[0].text)), layout.radix);
  }
  layout.data_offset = static_cast<std::size_t>(first->text.data() - sample.data());
  layout.data_line = first->number;

  const std::vector<std::string> names =
      header_of({lines.begin(), first}, line_before(sample, layout.data_offset), columns, request);
  layout.column = request.column ? requested_column(request, columns, names)
                                 : obvious_column(request, columns, names, is_list, first->number);
  if (!request.column)
    refuse_doubtful_choice(body, columns, layout, first != lines.begin(), request);
  if (layout.column) {
    const bool named = *layout.column < names.size();
    layout.description = fmt::format(", column {}{}", *layout.column + 1,
                                     named ? " (" + excerpt(names[*layout.column]) + ")" : "");
  } else if (columns.numeric.size() > 1) {
    layout.description = ", several to a line, row by row";
  }
  if (decimal_comma) layout.description += ", with decimal commas";
  if (const auto titles = first - lines.begin(); titles > 0) {
    layout.description +=
        fmt::format(", after {} header line{} {}", titles, titles == 1 ? "," : "s ending with",
                    excerpt(trim(first[-1].text)));
  }
  collect_tokens({first, lines.end()}, layout);
  refuse_bracketed_negatives(sample, layout, request);
  return layout;
}

}  // namespace rngscope
