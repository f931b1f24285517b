// A table as a list of lists, in JSON or Python: "[[1, 7], [2, 5]]", "[(1, 7), (2, 5)]".

#include <utility>

#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {
namespace {

constexpr bool opens(char c) { return c == '[' || c == '('; }
constexpr bool closes(char c) { return c == ']' || c == ')'; }

class Rows final : public Dialect {
 public:
  [[nodiscard]] std::size_t whole_length(std::string_view text) const override {
    return text.size();
  }
  void rewrite(std::string_view text, std::string& plain) override {
    const std::size_t held = plain.size();
    plain += text;
    bool in_row = in_row_;
    for (char& c : std::span{plain}.subspan(held)) {
      if (closes(c)) {
        c = std::exchange(in_row, false) ? '\n' : ' ';
      } else if (c == ',') {
        c = in_row ? '\t' : ' ';
      } else if (opens(c) || static_cast<unsigned char>(c) <= ' ') {
        c = ' ';
      } else {
        in_row = true;
      }
    }
    in_row_ = in_row;
  }
  [[nodiscard]] std::string description() const override { return ", in rows"; }
  [[nodiscard]] bool makes_lines() const override { return true; }

 private:
  bool in_row_ = false;
};

}  // namespace

std::unique_ptr<Dialect> rows_dialect(const DialectSample& sample) {
  constexpr std::size_t kFewestRows = 30;
  std::size_t rows = 0;
  std::size_t lines_of_rows = 0;
  std::size_t width = 0;
  std::size_t start = 0;
  bool is_open = false;
  const std::string_view text = sample.text;
  for (std::size_t at = 0; (at = text.find_first_of("[]()", at)) != text.npos; start = ++at) {
    const std::string_view between = text.substr(start, at - start);
    const bool is_row = std::exchange(is_open, opens(text[at])) && closes(text[at]);
    const std::size_t cells = split_tokens(between).size();
    if (!is_row) {
      if (cells > 0) return nullptr;
      lines_of_rows += between.find('\n') != between.npos ? 1 : 0;
      continue;
    }
    if (cells < 2 || (rows++ > 0 && cells != width)) return nullptr;
    width = cells;
    if (between.find('\n') != between.npos) lines_of_rows = 0;
  }
  return rows >= kFewestRows && lines_of_rows + 1 < rows ? std::make_unique<Rows>() : nullptr;
}

}  // namespace rngscope
