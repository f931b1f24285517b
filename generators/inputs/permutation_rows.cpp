#include "rngscope/generators/inputs/permutation_rows.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

bool is_permutation_row(std::span<const double> row) {
  std::vector<double> sorted(row.begin(), row.end());
  if (std::ranges::any_of(sorted, [](double x) { return std::isnan(x); })) return false;
  std::ranges::sort(sorted);
  return (sorted[0] == 0 || sorted[0] == 1) &&
         std::ranges::adjacent_find(sorted, [](double a, double b) { return b != a + 1; }) ==
             sorted.end();
}

/// Empty if a token is no small whole number.
std::vector<double> whole_numbers_in(std::string_view line) {
  std::vector<double> numbers;
  for (const std::string_view token : split_tokens(line)) {
    const auto integer = parse_integer_token(token, 10, false);
    if (!integer || integer->magnitude >> 21 != 0) return {};
    numbers.push_back(static_cast<double>(integer->magnitude));
  }
  return numbers;
}

/// Thousands of small numbers without a repeat.
bool starts_long_permutation(std::string_view text) {
  std::vector<double> numbers = whole_numbers_in(text.substr(0, text.find_last_of(" \t,;")));
  std::ranges::sort(numbers);
  return numbers.size() > 5000 && std::ranges::adjacent_find(numbers) == numbers.end();
}

}  // namespace

void refuse_permutation_rows(const std::string& name, std::span<const double> cells,
                             std::size_t width) {
  // A row of n independent values is a permutation with probability below exp(-n / 2).
  constexpr std::size_t kTellingCells = 48;
  if (width < 3 || cells.size() < std::max(width, kTellingCells)) return;
  bool varies = cells.size() < 2 * width;
  for (std::size_t first = 0; first + width <= cells.size(); first += width) {
    if (!is_permutation_row(cells.subspan(first, width))) return;
    varies |= !std::ranges::equal(cells.subspan(first, width), cells.first(width));
  }
  // A short cycle, or a counter, is the generator's own doing.
  if (!varies || (cells.size() < 2 * width && std::ranges::is_sorted(cells))) return;
  refuse(
      "{}: each row is a permutation of {} items, but these tests are for independent values; "
      "judge the shuffle with: rngscope fit SOURCE --law permutation:n={}",
      name, width, width);
}

void refuse_permutation_lines(TextBuffer& text) {
  if (text.pending().find('\n') == std::string_view::npos &&
      starts_long_permutation(text.pending())) {
    for (std::size_t searched = 0; text.pending().find('\n', searched) == std::string_view::npos &&
                                   (searched = text.pending().size()) < TextBuffer::kMaxRowBytes &&
                                   text.extend();) {
    }
  }
  const std::string_view sample = text.pending().substr(0, text.pending().rfind('\n') + 1);
  const std::vector<SampleLine> lines = content_lines(sample);
  std::vector<double> cells;
  std::vector<double> after_row_numbers;
  std::size_t width = 0;
  for (const SampleLine& line :
       std::span{lines}.last(std::min<std::size_t>((lines.size() + 1) / 2, 100))) {
    const std::vector<double> row = whole_numbers_in(line.text);
    if (row.size() < 3 || (width != 0 && row.size() != width)) return;
    width = row.size();
    cells.insert(cells.end(), row.begin(), row.end());
    after_row_numbers.insert(after_row_numbers.end(), row.begin() + 1, row.end());
  }
  refuse_permutation_rows(text.name(), cells, width);
  if (width > 0) refuse_permutation_rows(text.name(), after_row_numbers, width - 1);
}

}  // namespace rngscope
