// JSON and JSON Lines. A library's parser would push a whole document at us and respell its
// numbers, where the readers pull blocks and need the digits as they were written.

#include <algorithm>
#include <map>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/series.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostJsonDepth = 64;
constexpr std::size_t kMostKeyBytes = 1024;

/// Walks through JSON that comes in pieces. A value's path is its keys, joined by points. Keys that
/// are numbers only count rows, as in pandas' JSON, and are left out. Python's quotes will do.
class JsonWalker {
 public:
  explicit JsonWalker(std::string name) : name_{std::move(name)} {}

  /// Calls `visitor.path(path)` when that changes, `visitor.text(text)` for a value or a part of
  /// one, `visitor.gap()` after it, and `visitor.mark(c)` for a line's end or a bracket. Only a
  /// string may span two pieces.
  template <class Visitor>
  void walk(std::string_view text, Visitor& visitor) {
    const char* at = text.data();
    for (const char* const end = at + text.size(); at < end;) {
      if (quote_ != 0) {
        at = read_string(at, end, visitor);
      } else if (!kIsMark[static_cast<unsigned char>(*at)]) {
        const char* const start = at;
        while (at < end && !kIsMark[static_cast<unsigned char>(*at)]) ++at;
        give({start, at}, visitor);
        if (!in_key_) visitor.gap();
      } else if (const char mark = *at++; mark != ' ') {
        take_mark(mark, visitor);
      }
    }
  }

 private:
  struct Level {
    bool is_object;
    std::size_t path_length;
  };

  static constexpr auto kIsMark = [] {
    std::array<bool, 256> marks{};
    for (const char c : std::string_view{"{}[]:,\"' \t\r\n"}) marks[c] = true;
    return marks;
  }();

  template <class Visitor>
  void give(std::string_view text, Visitor& visitor) {
    if (!in_key_) return visitor.text(text);
    key_ += text;
    if (key_.size() > kMostKeyBytes)
      refuse("{}, line {}: a key is longer than {} bytes, the limit", name_, line_, kMostKeyBytes);
  }

  template <class Visitor>
  const char* read_string(const char* at, const char* end, Visitor& visitor) {
    const char* const start = at;
    for (; at < end && *at != '\n' && (escaped_ || *at != quote_); ++at)
      escaped_ = !escaped_ && *at == '\\';
    give({start, at}, visitor);
    if (at == end) return at;
    if (*at == '\n') refuse("{}, line {}: a string is not closed; correct the JSON", name_, line_);
    quote_ = 0;
    if (!in_key_) visitor.gap();
    return at + 1;
  }

  template <class Visitor>
  void take_mark(char mark, Visitor& visitor) {
    switch (mark) {
      case '\n':
        ++line_;
        return visitor.mark(mark);
      case '"':
      case '\'':
        quote_ = mark;
        return;
      case ',':
        in_key_ = !levels_.empty() && levels_.back().is_object;
        return;
      case '{':
      case '[':
        if (levels_.size() == kMostJsonDepth)
          refuse("{}, line {}: JSON is nested over {} deep, the limit", name_, line_,
                 kMostJsonDepth);
        levels_.push_back({mark == '{', path_.size()});
        in_key_ = mark == '{';
        return visitor.mark(mark);
      case '}':
      case ']':
        if (levels_.empty() || levels_.back().is_object != (mark == '}'))
          refuse("{}, line {}: '{}' closes nothing; correct the JSON", name_, line_, mark);
        in_key_ = false;
        visitor.mark(mark);
        return set_path(std::exchange(levels_.back(), {}).path_length, visitor), levels_.pop_back();
      case ':':
        if (std::exchange(in_key_, false)) set_path(levels_.back().path_length, visitor);
        return;
      default:
        return;
    }
  }

  template <class Visitor>
  void set_path(std::size_t kept, Visitor& visitor) {
    path_.resize(kept);
    if (!std::ranges::all_of(key_, is_digit)) {
      if (kept > 0) path_ += '.';
      path_ += key_;
    }
    key_.clear();
    visitor.path(path_);
  }

  std::string name_;
  std::vector<Level> levels_;
  std::string path_;
  std::string key_;
  bool in_key_ = false;
  char quote_ = 0;
  bool escaped_ = false;
  std::size_t line_ = 1;
};

struct SeriesByPath {
  void path(const std::string& now) { current = now; }
  void text(std::string_view part) { value += part; }
  void gap() {
    if (is_value_token(value)) {
      const auto place = places.try_emplace(current, all.size()).first->second;
      if (place == all.size()) all.push_back({current});
      all[place].add(value);
    }
    value.clear();
  }
  void mark(char /*mark*/) {}

  std::string current;
  std::string value;
  std::map<std::string, std::size_t> places;
  std::vector<NamedSeries> all;
};

std::size_t whole_json_length(std::string_view text) {
  constexpr std::size_t kLongerThanAnyNumber = 4096;
  const std::size_t length = text.find_last_of(",\n") + 1;
  return text.size() - length > kLongerThanAnyNumber ? text.size() : length;
}

class Json final : public Dialect {
 public:
  /// If `is_exact` is false, the key is as --column gave it.
  Json(const std::string& name, std::string key, bool is_exact,
       std::optional<std::string> note = std::nullopt)
      : walker_{name},
        key_{std::move(key)},
        note_{std::move(note)},
        is_exact_{is_exact},
        is_wanted_{key_.empty()} {}

  [[nodiscard]] std::size_t whole_length(std::string_view text) const override {
    return whole_json_length(text);
  }
  void rewrite(std::string_view text, std::string& plain) override {
    const std::size_t held = plain.size();
    // A gap takes the place of a mark, which may be in the next piece.
    plain.resize(held + 2 * text.size() + 1);
    to_ = &plain[held];
    walker_.walk(text, *this);
    plain.resize(static_cast<std::size_t>(to_ - plain.data()));
  }
  [[nodiscard]] std::string description() const override {
    return key_.empty() ? " in JSON" : fmt::format(" in JSON, key {}", excerpt(key_));
  }
  [[nodiscard]] std::optional<std::string> note() const override { return note_; }
  [[nodiscard]] std::optional<std::string> chosen_name() const override { return key_; }

  void path(const std::string& now) {
    is_wanted_ = now == key_;
    if (is_exact_ || !is_named_by(now, key_)) return;
    key_ = now;
    is_exact_ = is_wanted_ = true;
  }
  void text(std::string_view part) {
    if (is_wanted_) to_ = std::ranges::copy(part, to_).out;
  }
  void gap() {
    if (is_wanted_) *to_++ = ' ';
  }
  /// Brackets stay, since they may enclose rows.
  void mark(char mark) {
    if (mark == '\n' || (is_wanted_ && (mark == '[' || mark == ']'))) *to_++ = mark;
  }

 private:
  JsonWalker walker_;
  std::string key_;
  std::optional<std::string> note_;
  bool is_exact_;
  bool is_wanted_;
  char* to_ = nullptr;
};

/// Whether it starts, within any arrays, with an object and its first key.
bool starts_object(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of("[ \t\r\n")));
  if (!text.starts_with('{')) return false;
  text = trim(text.substr(1));
  if (!text.starts_with('"') && !text.starts_with('\'')) return false;
  const std::size_t end = text.find(text[0], 1);
  return end != text.npos && trim(text.substr(end + 1)).starts_with(':');
}

}  // namespace

std::unique_ptr<Dialect> json_dialect(const DialectSample& sample) {
  if (!starts_object(sample.text)) return nullptr;
  SeriesByPath found;
  JsonWalker{sample.name}.walk(sample.text.substr(0, whole_json_length(sample.text)), found);
  if (!sample.is_whole) found.gap();
  if (!sample.column || std::ranges::all_of(*sample.column, is_digit)) {
    if (found.all.empty()) {
      refuse("{} is JSON, but has no numbers{}", sample.name,
             sample.is_whole ? "; write the values as numbers, or as strings of hexadecimal digits"
                             : " at its start; if they come later, name their key with --column");
    }
    const NamedSeries& obvious = obvious_series(found.all, sample, "key");
    return std::make_unique<Json>(sample.name, obvious.name, true,
                                  idle_series_note(found.all, obvious));
  }
  std::vector<NamedSeries> named;
  for (const NamedSeries& series : found.all) {
    if (series.name == *sample.column)
      return std::make_unique<Json>(sample.name, series.name, true);
    if (is_named_by(series.name, *sample.column)) named.push_back({series.name});
  }
  if (named.size() > 1 || (named.empty() && sample.is_whole)) {
    refuse("--column: {} has {} {}; its keys of numbers are {}", sample.name,
           named.empty() ? "no key" : "several keys", excerpt(*sample.column),
           list_series(found.all));
  }
  return std::make_unique<Json>(sample.name, named.empty() ? *sample.column : named[0].name,
                                !named.empty());
}

}  // namespace rngscope
