#include "rngscope/generators/inputs/text/body_columns.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/inputs/text/trend.hpp"

namespace rngscope {

BodyColumns::BodyColumns(std::span<const SampleLine> body, int radix, Punctuation punctuation)
    : radix_{radix}, punctuation_{punctuation} {
  std::vector<std::size_t> widths;
  std::vector<std::size_t> numbers;
  for (const SampleLine& line : body) {
    const Fields row = fields(line);
    widths.push_back(row.size());
    numbers.resize(std::max(numbers.size(), row.size()));
    values_.resize(numbers.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      numbers[i] += is_number(row[i]) ? 1 : 0;
      if (const auto value = parse_number_token(row[i], radix, punctuation.decimal_comma))
        values_[i].push_back(*value);
    }
    rows_with_repeats_ += std::set(row.begin(), row.end()).size() < row.size() ? 1 : 0;
  }
  std::ranges::sort(widths);
  width = widths[widths.size() / 2];
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (2 * numbers[i] >= body.size()) numeric.push_back(i);
  }
  find_candidates();
}

void BodyColumns::find_candidates() {
  std::vector<Trend> trends(values_.size());
  for (const std::size_t i : numeric) trends[i] = trend_of(values_[i]);
  const auto keep = [&](auto wanted) {
    std::ranges::copy_if(numeric, std::back_inserter(candidates),
                         [&](std::size_t i) { return wanted(trends[i]); });
  };
  // Beside many others, a column that seldom changes may be one of rare events.
  const auto is_lively = [&](std::size_t i) { return trends[i] == Trend::lively; };
  const bool is_sparse = std::ranges::any_of(numeric, [&](std::size_t i) {
    return trends[i] == Trend::quiet && std::ranges::count(values_[i], 0.0) > 0;
  });
  if (std::ranges::any_of(numeric, is_lively) && !is_sparse) {
    keep([](Trend trend) { return trend == Trend::lively; });
  } else {
    keep([](Trend trend) { return trend != Trend::ordered; });
  }
  if (numeric.empty()) return;
  only_counts = candidates.empty();
  if (numeric.size() > 1) {
    for (const std::size_t end : {numeric.back(), numeric.front()}) {
      if (trends[end] == Trend::ordered) counter = end;
    }
  }
  if (only_counts) {
    candidates = numeric;
    if (counter) std::erase(candidates, *counter);
  }
}

Fields BodyColumns::fields(const SampleLine& line) const {
  Fields row = split_fields(line.text, punctuation_.delimiter);
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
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

bool BodyColumns::are_alike() const {
  return std::ranges::none_of(candidates, [&](std::size_t i) {
    return are_unlike(values_[i], values_[candidates.front()]);
  });
}

bool BodyColumns::are_drawn_without_replacement() const {
  constexpr double kLogChance = -20;
  if (rows_with_repeats_ > 0 || candidates.size() < 3) return false;
  std::set<double> distinct;
  for (const std::size_t i : candidates) {
    for (const double value : values_[i]) distinct.insert(std::isnan(value) ? HUGE_VAL : value);
  }
  const auto rows = static_cast<double>(values_[candidates[0]].size());
  const auto each = static_cast<double>(candidates.size());
  const auto size = static_cast<double>(distinct.size());
  // Only values that have mostly been seen before tell how many there are.
  return 4 * size < rows * each && -rows * each * (each - 1) / (2 * size) < kLogChance;
}

}  // namespace rngscope
