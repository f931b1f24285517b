#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>

#include "rngscope/generators/inputs/text/layout.hpp"
#include "rngscope/generators/inputs/text/text_buffer.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/partial_read.hpp"

namespace rngscope {

/// Walks through the numbers of a text in constant memory. It works on runs: a stretch of a list
/// that ends between two numbers, or the one chosen field of a row.
class TextScanner {
 public:
  TextScanner(std::unique_ptr<TextBuffer> buffer, const TextLayout& layout);

  /// Fills `values`. `quick(first, last, value)` parses a plain number and returns its end, or
  /// `first` if it is not plain; `careful(token)` then returns the value or calls refuse_token().
  template <class Value, class Quick, class Careful>
  std::size_t read_tokens(std::span<Value> values, Quick quick, Careful careful) {
    std::size_t count = 0;
    try {
      while (count < values.size() && has_text()) {
        const char* at = next_;
        const char* const end = end_;
        while (at < end && count < values.size()) {
          if (separators_(*at)) {
            ++at;
          } else if (const char* after = quick(at, end, values[count]);
                     after == end || separators_(*after)) {
            at = after + (after == end ? 0 : 1);
            ++count;
          } else if (const std::string_view token = unusual_token(at); !token.empty()) {
            values[count++] = careful(token);
          }
        }
        next_ = at;
      }
    } catch (const Error& error) {
      throw PartialRead{error, count};
    }
    return count;
  }

  /// Fills `digits` with the single digits of a text in radix 2, 10 or 16, however they are
  /// grouped.
  std::size_t read_digits(std::span<std::uint8_t> digits, unsigned radix);

  /// Throws "NAME, line N: 'token' PROBLEM". The token must be in the current run.
  [[noreturn]] void refuse_token(std::string_view token, std::string_view problem) const;
  [[nodiscard]] bool stopped() const { return buffer_->stopped(); }
  /// On what was left out.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  bool has_text() { return next_ < end_ || next_run(); }
  bool next_run();
  std::string_view next_lines();
  /// Moves past the token at `at` and returns it, or past a comment and returns nothing.
  std::string_view unusual_token(const char*& at) const;

  std::unique_ptr<TextBuffer> buffer_;
  Separators separators_;
  char delimiter_;
  std::optional<std::size_t> column_;
  std::string_view lines_;  ///< The stretch of the buffer that is being read.
  std::size_t first_line_;  ///< Its first line's number.
  std::string_view rows_;   ///< Of a table: what is left of lines_.
  std::vector<std::string> layout_notes_;
  const char* next_ = nullptr;
  const char* end_ = nullptr;
};

}  // namespace rngscope
