// Lines in which the values follow a prefix: "12:00:01 INFO Got: 0x1f 0x22", "i=5 rand=123".

#include <algorithm>
#include <cstring>
#include <map>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/series.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

constexpr auto kNowhere = std::string_view::npos;
/// Beyond this, a prefix is not looked for.
constexpr std::size_t kLongestPrefix = 512;
constexpr std::size_t kMostSampledLines = 2000;

constexpr bool is_word_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

/// The values follow the `count`-th `mark` after `word`, or after the start of the line.
struct Label {
  std::string word;
  char mark = ':';
  std::size_t count = 1;
  auto operator<=>(const Label&) const = default;
};

std::size_t find_word(std::string_view line, std::string_view word) {
  if (word.empty()) return 0;
  for (std::size_t at = line.find(word); at != kNowhere; at = line.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !is_word_part(line[at - 1])) &&
        (end == line.size() || !is_word_part(line[end])))
      return end;
  }
  return kNowhere;
}

/// The last word of a prefix that is no number and no part of a time, such as the T and Z.
std::string_view last_word(std::string_view prefix) {
  while (!prefix.empty()) {
    std::size_t start = prefix.size();
    while (start > 0 && is_word_part(prefix[start - 1])) --start;
    const std::string_view word = prefix.substr(start);
    const bool is_address =
        word.size() >= 4 && is_number_token(word, 16, false) && std::ranges::any_of(word, is_digit);
    if (!word.empty() && !is_digit(word[0]) && !is_address) return word;
    prefix = prefix.substr(0, word.empty() ? start - 1 : start);
  }
  return {};
}

/// Removes the next token. A terminal's colour code ends one.
std::string_view take_log_token(std::string_view& rest) {
  static constexpr Separators kSeparators{false};
  std::size_t start = 0;
  while (start < rest.size() && kSeparators(rest[start])) ++start;
  std::size_t end = start;
  while (end < rest.size() && !kSeparators(rest[end]) && rest[end] != '\x1b') ++end;
  const std::string_view token = rest.substr(start, end - start);
  rest.remove_prefix(end);
  return token;
}

/// Not the colon of a time or of joined bytes, nor the bracket between two lists.
bool ends_prefix(std::string_view line, std::size_t at) {
  const std::string_view after = line.substr(at + 1);
  if (after.empty() || at == 0) return false;
  if (line[at] == ']') return after[0] == ' ' && trim(after).find_first_of("[],") != 0;
  if (line[at] != ':') return line[at] == '=' || line[at] == '>';
  const bool joins_bytes = at >= 2 && (at == 2 || !is_word_part(line[at - 3])) &&
                           is_joined_bytes(line.substr(at - 2, 5));
  return !joins_bytes && !(is_digit(line[at - 1]) && is_digit(after[0]));
}

struct Field {
  NamedSeries series;
  std::size_t lines = 0;
  std::size_t lines_with_more = 0;  ///< Other text follows the values.
  std::size_t fewest_values = kNowhere;
};

void add_fields(std::string_view line, std::map<Label, Field>& fields) {
  for (std::size_t at = 0; at < std::min(line.size(), kLongestPrefix); ++at) {
    if (!ends_prefix(line, at)) continue;
    std::vector<std::string_view> values;
    std::string_view rest = line.substr(at + 1);
    std::string_view token = take_log_token(rest);
    for (; !token.empty() && is_value_token(token) && !trim(rest).starts_with('=');
         token = take_log_token(rest)) {
      // As in "255 (0xff)".
      if (!values.empty() && line.substr(0, token.data() - line.data()).ends_with(" (")) break;
      values.push_back(token);
    }
    if (values.empty()) continue;
    const std::string_view word = last_word(line.substr(0, at));
    const std::size_t from = find_word(line, word);
    const auto count = std::ranges::count(line.substr(from, at + 1 - from), line[at]);
    Field& field = fields[{std::string{word}, line[at], static_cast<std::size_t>(count)}];
    field.series.name = word;
    for (const std::string_view value : values) field.series.add(value);
    ++field.lines;
    field.lines_with_more += token.empty() && rest.empty() ? 0 : 1;
    field.fewest_values = std::min(field.fewest_values, values.size());
  }
}

class Log final : public Dialect {
 public:
  Log(Label label, const Field& field, std::optional<std::string> choice_note = std::nullopt)
      : label_{std::move(label)},
        choice_note_{std::move(choice_note)},
        values_each_{2 * field.lines_with_more > field.lines ? field.fewest_values : 0} {}

  void rewrite(std::string_view text, std::string& plain) override {
    plain.reserve(plain.size() + text.size());
    rewrite_lines(text, plain, [&](std::string_view line) {
      const std::string_view values = values_of(line);
      plain += values;
      if (values.empty() && !trim(line).empty() && other_lines_++ == 0)
        first_other_ = excerpt(trim(line));
    });
  }

  [[nodiscard]] std::string description() const override {
    return fmt::format(" after {} on each line", label_text());
  }
  [[nodiscard]] std::optional<std::string> note() const override {
    if (other_lines_ == 0) return choice_note_;
    return fmt::format("{}{} without values after {} left out{} {}.",
                       choice_note_ ? *choice_note_ + " " : "",
                       other_lines_ == 1 ? "A line" : fmt::format("{} lines", other_lines_),
                       label_text() + (other_lines_ == 1 ? " was" : " were"),
                       other_lines_ == 1 ? ":" : ", starting with", first_other_);
  }
  [[nodiscard]] std::optional<std::string> chosen_name() const override { return label_.word; }

 private:
  [[nodiscard]] std::string label_text() const {
    return excerpt(label_.word.empty() ? std::string(1, label_.mark) : label_.word);
  }

  [[nodiscard]] std::string_view values_of(std::string_view line) const {
    std::size_t at = find_word(line, label_.word);
    if (at == kNowhere || line.starts_with('#')) return {};
    for (std::size_t i = 0; i < label_.count; ++i, ++at) {
      while (at < line.size() && line[at] != label_.mark) ++at;
      if (at == line.size()) return {};
    }
    while (at < line.size() && line[at] == ' ') ++at;
    const std::string_view values = line.substr(at);
    std::string_view rest = values;
    // A message may share the prefix. A damaged number is for the reader to refuse.
    if (!values.empty() && is_letter(values[0]) && !is_value_token(take_log_token(rest))) return {};
    if (values_each_ == 0) return values;
    rest = values;
    for (std::size_t i = 0; i < values_each_; ++i) static_cast<void>(take_log_token(rest));
    return values.substr(0, values.size() - rest.size());
  }

  Label label_;
  std::optional<std::string> choice_note_;
  std::size_t values_each_;  ///< 0 if they run to the end of the line.
  std::uint64_t other_lines_ = 0;
  std::string first_other_;
};

bool is_plain_list(std::span<const SampleLine> body) {
  // Brackets separate numbers, so "[12.5] 7 9" would pass.
  const bool has_stamps = std::ranges::all_of(body, [](const SampleLine& line) {
    const std::size_t close = line.text.find(']');
    return line.text.starts_with('[') && close != kNowhere && ends_prefix(line.text, close);
  });
  return !has_stamps && (are_number_lines(body, 10, false) || are_number_lines(body, 16, false));
}

}  // namespace

std::unique_ptr<Dialect> log_dialect(const DialectSample& sample) {
  const bool by_number = sample.column && std::ranges::all_of(*sample.column, is_digit);
  if (by_number || is_plain_list(sample.body)) return nullptr;
  const auto lines = sample.lines.last(std::min(sample.lines.size(), kMostSampledLines));
  std::map<Label, Field> fields;
  for (const SampleLine& line : lines) add_fields(line.text, fields);
  std::vector<NamedSeries> all;
  std::vector<const std::pair<const Label, Field>*> owners;
  for (const auto& entry : fields) {
    const auto& [label, field] = entry;
    const bool is_long = field.series.values.size() >= 4 * lines.size();
    if (!is_long && (10 * field.lines < lines.size() || field.lines < 3)) continue;
    if (sample.column && is_named_by(label.word, *sample.column))
      return std::make_unique<Log>(label, field);
    all.push_back(field.series);
    owners.push_back(&entry);
  }
  // A column of a table may be named too.
  if (all.empty() || (sample.column && punctuation_of(sample.body, "").delimiter != ' '))
    return nullptr;
  if (sample.column) {
    refuse("--column: {} has no label {}; its labels are {}", sample.name, excerpt(*sample.column),
           list_series(all));
  }
  const NamedSeries& obvious = obvious_series(all, sample, "label");
  const auto& [label, field] = *owners[&obvious - all.data()];
  return std::make_unique<Log>(label, field, idle_series_note(all, obvious));
}

}  // namespace rngscope
