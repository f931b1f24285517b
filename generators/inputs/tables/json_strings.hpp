#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace rngscope {

/// The strings of JSON, or of Python's printed lists and dicts, each with the latest key. The text
/// comes in pieces that cut no string.
class JsonStrings {
 public:
  /// The quote of a text that opens lists or objects and then a string; otherwise 0.
  [[nodiscard]] static char quote_of(std::string_view text) {
    const std::size_t first = text.find_first_not_of("[{ \t\r\n");
    const bool opens = first != std::string_view::npos && text.find_first_of("[{") < first;
    return opens && (text[first] == '"' || text[first] == '\'') ? text[first] : '\0';
  }

  explicit JsonStrings(char quote) : quote_{quote} {}

  void feed(std::string_view piece) { rest_ = piece; }

  /// Moves to the piece's next string that is no key; false if there is none.
  bool advance() {
    while (take_string()) {
      rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
      if (!rest_.starts_with(':')) return true;
      key_ = value_;
    }
    return false;
  }
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const std::string& value() const { return value_; }

 private:
  bool take_string() {
    value_.clear();
    std::size_t at = std::min(rest_.find(quote_), rest_.size()) + 1;
    for (; at < rest_.size() && rest_[at] != quote_; ++at) {
      if (rest_[at] == '\\' && at + 1 < rest_.size()) ++at;  // PHP writes a slash as \/.
      value_ += rest_[at];
    }
    const bool is_closed = at < rest_.size();
    rest_.remove_prefix(std::min(at + 1, rest_.size()));
    return is_closed;
  }

  char quote_;
  std::string_view rest_;
  std::string key_;
  std::string value_;
};

}  // namespace rngscope
