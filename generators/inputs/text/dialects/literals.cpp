// An array as a program would write it: the C of `xxd -i`, or the repr() of NumPy and PyTorch.

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"

namespace rngscope {
namespace {

/// Gives what lies between the first opening bracket and its match.
class Literal final : public Dialect {
 public:
  Literal(char opening, char closing) : opening_{opening}, closing_{closing} {}

  [[nodiscard]] std::size_t whole_length(std::string_view text) const override {
    return text.size();
  }
  void rewrite(std::string_view text, std::string& plain) override {
    const std::size_t held = plain.size();
    plain += text;
    std::size_t depth = depth_;
    for (char& c : std::span{plain}.subspan(held)) {
      const bool closes = depth > 0 && c == closing_;
      depth += c == opening_ ? 1 : 0;
      depth -= closes ? 1 : 0;
      if (c != '\n' && (depth == 0 || closes || c == opening_)) c = ' ';
    }
    depth_ = depth;
  }
  [[nodiscard]] std::string description() const override { return " in an array"; }

 private:
  char opening_;
  char closing_;
  std::size_t depth_ = 0;
};

}  // namespace

std::unique_ptr<Dialect> literal_dialect(const DialectSample& sample) {
  const std::string_view first = trim(sample.lines[0].text);
  const bool is_repr = first.starts_with("array([") || first.starts_with("tensor([");
  // Three rows are shown on either side of the gap.
  const bool is_shortened =
      sample.lines.size() < 16 && sample.text.find(" ...") != sample.text.npos;
  if ((is_repr || first.starts_with('[')) && is_shortened) {
    refuse("{} is an array that was shortened with '...'; save it whole, as with numpy.save",
           sample.name);
  }
  if (is_repr) return std::make_unique<Literal>('[', ']');
  return first.find("] = {") != std::string_view::npos ? std::make_unique<Literal>('{', '}')
                                                       : nullptr;
}

}  // namespace rngscope
