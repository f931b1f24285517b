// Words of over 64 bits that were printed without their leading zeros. Joined as they are, they
// would have too few zeros.

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/text/dialects/dialect.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMostWordDigits = 4096;

class Unpadded final : public Dialect {
 public:
  Unpadded(int radix, std::size_t digits) : radix_{radix}, digits_{digits} {}

  [[nodiscard]] std::size_t whole_length(std::string_view text) const override {
    return static_cast<std::size_t>(text.rend() -
                                    std::find_if(text.rbegin(), text.rend(), kSeparators));
  }
  void rewrite(std::string_view text, std::string& plain) override {
    while (!text.empty()) {
      const auto length = static_cast<std::size_t>(
          std::ranges::find_if(text, std::cref(kSeparators)) - text.begin());
      const std::string_view digits = without_prefix(text.substr(0, length), radix_);
      // A word is so much shorter with probability 2^-32: that is a label or a row's number.
      const std::size_t missing = digits_ - std::min(digits_, digits.size());
      if (missing * (radix_ == 2 ? 1 : 4) <= 32) plain.append(missing, '0');
      plain += digits;
      plain += text.substr(length, 1);
      text.remove_prefix(std::min(length + 1, text.size()));
    }
  }
  [[nodiscard]] std::string description() const override {
    return fmt::format(", padded with zeros to {} digits", digits_);
  }

 private:
  static constexpr Separators kSeparators{false};
  int radix_;
  std::size_t digits_;
};

}  // namespace

std::unique_ptr<Dialect> unpadded_dialect(const DialectSample& sample) {
  std::vector<std::string_view> words;
  for (const SampleLine& line : sample.lines) {
    for (const std::string_view token : split_tokens(line.text)) {
      if (token.size() > 10 && is_number_token(token, 16, false)) words.push_back(token);
    }
  }
  const bool is_binary = std::ranges::all_of(
      words, [](std::string_view word) { return is_number_token(word, 2, false); });
  const int radix = is_binary ? 2 : 16;
  const auto digits = unpadded_digits(words, radix);
  const bool has_letters = std::ranges::any_of(
      words, [](std::string_view word) { return std::ranges::any_of(word, is_letter); });
  if (digits <= (is_binary ? 64U : 16U) || digits > kMostWordDigits || (!is_binary && !has_letters))
    return nullptr;
  const auto fills_first_digit = [&](std::string_view word) {
    word = without_prefix(word, radix);
    return word.size() == digits && digit_value(word[0]) >= 8;
  };
  if (!is_binary && std::ranges::none_of(words, fills_first_digit)) {
    refuse(
        "{} has words of up to {} hexadecimal digits that do not fill the first; write words of a "
        "whole number of digits, or of at most 64 bits",
        sample.name, *digits);
  }
  return std::make_unique<Unpadded>(radix, *digits);
}

}  // namespace rngscope
