// Quoted cells with thousands separators, as spreadsheets save them: "1,452.80" or "1.452,80".

#include <algorithm>
#include <array>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {
namespace {

/// The separators in a number that is grouped by `mark`; 0 if the cell is anything else.
std::size_t group_marks(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const auto take_digits = [&] {
    const auto count =
        static_cast<std::size_t>(std::ranges::find_if_not(cell, is_digit) - cell.begin());
    cell.remove_prefix(count);
    return count;
  };
  if (cell.starts_with('0')) return 0;
  if (const std::size_t leading = take_digits(); leading == 0 || leading > 3) return 0;
  std::size_t marks = 0;
  for (; cell.starts_with(mark); ++marks) {
    cell.remove_prefix(1);
    if (take_digits() != 3) return 0;
  }
  if (cell.starts_with('.') || cell.starts_with(',')) cell.remove_prefix(1);
  take_digits();
  return cell.empty() ? marks : 0;
}

/// Calls `outside(text)` and `inside(cell)` in turn. The quotes count as outside.
template <class Outside, class Inside>
void walk_quotes(std::string_view line, Outside outside, Inside inside) {
  for (std::size_t open = 0; (open = line.find('"')) != line.npos;) {
    const std::size_t close = line.find('"', open + 1);
    if (close == line.npos) break;
    outside(line.substr(0, open + 1));
    inside(line.substr(open + 1, close - open - 1));
    outside(line.substr(close, 1));
    line.remove_prefix(close + 1);
  }
  outside(line);
}

class Thousands final : public Dialect {
 public:
  explicit Thousands(char mark) : mark_{mark} {}

  void rewrite(std::string_view text, std::string& plain) override {
    const std::size_t held = plain.size();
    plain.resize(held + text.size());
    char* const start = &plain[held];
    char* to = start;
    std::size_t cell = text.npos;  // Where the open one starts.
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char c = *to++ = text[i];
      if (c > '"') continue;
      if (c == '"' && cell != text.npos && group_marks(text.substr(cell, i - cell), mark_) > 0)
        to = std::remove(to - 1 - (i - cell), to, mark_);
      if (c == '"' || c == '\n') cell = c == '"' && cell == text.npos ? i + 1 : text.npos;
    }
    plain.resize(held + static_cast<std::size_t>(to - start));
  }
  [[nodiscard]] std::string description() const override { return ", with thousands separators"; }

 private:
  char mark_;
};

struct Grouping {
  const SampleLine* first = nullptr;  ///< With a cell that may be grouped.
  bool is_certain = false;            ///< One has two separators, or decimals as well.
  std::size_t grouped = 0;
  std::size_t short_wholes = 0;  ///< Of three digits.
  bool is_refuted = false;       ///< A number has the mark elsewhere.
};

Grouping grouping_by(char mark, std::span<const SampleLine> lines) {
  Grouping grouping;
  const std::string number_parts = std::string{"0123456789+-"} + mark;
  for (const SampleLine& line : lines) {
    const auto inside = [&](std::string_view cell) {
      const std::size_t marks = group_marks(cell, mark);
      const bool is_whole = cell.find_first_not_of(number_parts) == cell.npos;
      if (marks > 0 && grouping.first == nullptr) grouping.first = &line;
      grouping.is_certain |=
          marks > 1 || (marks == 1 && (!is_whole || mark == ' ' || mark == '\''));
      grouping.grouped += marks > 0 ? 1 : 0;
      grouping.short_wholes += cell.size() == 3 && std::ranges::all_of(cell, is_digit) ? 1 : 0;
      grouping.is_refuted |= marks == 0 && is_whole && cell.find(mark) != cell.npos;
    };
    walk_quotes(line.text, [](std::string_view /*text*/) {}, inside);
  }
  return grouping;
}

}  // namespace

std::unique_ptr<Dialect> thousands_dialect(const DialectSample& sample) {
  constexpr std::size_t kTellingCells = 100;
  if (sample.text.find('"') == std::string_view::npos) return nullptr;
  for (const char mark : {',', '.', '\'', ' '}) {
    const Grouping grouping = grouping_by(mark, sample.lines);
    if (grouping.first == nullptr || grouping.is_refuted) continue;
    // Only variates can be reals above 1. A smaller number would have had decimals too.
    const bool has_whole_numbers = std::ranges::any_of(sample.body, [&](const SampleLine& line) {
      return line.text.find('"') == std::string_view::npos ||
             line.text.find(mark) == line.text.npos;
    });
    // Three decimals would be written after "987" too, or be fewer at times.
    const bool are_integers = grouping.short_wholes > 1 && grouping.grouped >= kTellingCells;
    if (grouping.is_certain || are_integers ||
        (mark == ',' && (sample.values != TextValues::variates || has_whole_numbers))) {
      return std::make_unique<Thousands>(mark);
    }
    if (mark == ',') {
      refuse(
          "{}, line {}: the comma in {} could mark thousands or decimals; write the numbers "
          "without separators, and any decimals after a point",
          sample.name, grouping.first->number, excerpt(trim(grouping.first->text)));
    }
  }
  return nullptr;
}

}  // namespace rngscope
