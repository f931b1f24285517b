#include "rngscope/generators/inputs/text/body_columns.hpp"

#include <algorithm>

#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

Fields filled_fields(const SampleLine& line, char delimiter) {
  Fields row = split_fields(line.text, delimiter);
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
}

Columns columns_of(std::span<const SampleLine> body, int radix, Punctuation punctuation) {
  std::vector<std::size_t> numbers;
  std::vector<std::vector<double>> values;
  for (const SampleLine& line : body) {
    const Fields row = filled_fields(line, punctuation.delimiter);
    numbers.resize(std::max(numbers.size(), row.size()));
    values.resize(numbers.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      numbers[i] += is_number_token(row[i], radix, punctuation.decimal_comma) ? 1 : 0;
      if (const auto value = parse_number_token(row[i], radix, punctuation.decimal_comma))
        values[i].push_back(*value);
    }
  }
  std::vector<std::size_t> numeric;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (2 * numbers[i] >= body.size()) numeric.push_back(i);
  }
  return {std::move(values), std::move(numeric)};
}

}  // namespace

std::string column_label(std::size_t index, std::span<const std::string> names) {
  return std::to_string(index + 1) +
         (index < names.size() ? " (" + excerpt(names[index]) + ")" : "");
}

BodyColumns::BodyColumns(std::span<const SampleLine> body, int radix, Punctuation punctuation)
    : Columns{columns_of(body, radix, punctuation)}, radix_{radix}, punctuation_{punctuation} {
  std::vector<std::size_t> widths(body.size());
  std::ranges::transform(body, widths.begin(),
                         [this](const SampleLine& line) { return fields(line).size(); });
  std::ranges::sort(widths);
  width = widths[widths.size() / 2];
}

Fields BodyColumns::fields(const SampleLine& line) const {
  return filled_fields(line, punctuation_.delimiter);
}

bool BodyColumns::is_number(std::string_view field) const {
  return is_number_token(field, radix_, punctuation_.decimal_comma);
}

bool BodyColumns::is_row(const SampleLine& line) const {
  const Fields row = fields(line);
  const auto has_number = [&](std::size_t i) { return i < row.size() && is_number(row[i]); };
  if (counter) return has_number(*counter) && 2 * row.size() > width - 1;
  return 2 * static_cast<std::size_t>(std::ranges::count_if(numeric, has_number)) > numeric.size();
}

}  // namespace rngscope
