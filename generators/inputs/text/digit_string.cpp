#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/text/text_source.hpp"

namespace rngscope {
namespace {

/// As many as 2^64 has.
constexpr std::size_t kMostDecimalDigits = 20;
constexpr std::size_t kMostHexDigits = 17;

bool lacks_only_zeros(std::span<const std::string_view> tokens) {
  constexpr double kTellingDeviations = 6;
  std::array<double, 256> counts{};
  for (const std::string_view token : tokens) {
    for (const char c : without_prefix(token, 16)) ++counts.at(digit_value(c));
  }
  const auto others = std::span{counts}.subspan(1, 15);
  const double mean = std::accumulate(others.begin(), others.end(), 0.0) / 15;
  const double margin = kTellingDeviations * std::sqrt(mean);
  return counts[0] < mean - margin &&
         std::ranges::all_of(others, [&](double count) { return std::abs(count - mean) < margin; });
}

class DigitString final : public TextSource {
 public:
  DigitString(TextInput text, const Declaration& declared)
      : radix_{static_cast<unsigned>(text.layout.radix)}, name_{text.buffer->name()} {
    const Interval word = find_word(declared.range);
    std::string what = radix_ == 10 ? "one string of digits" : "";
    if (radix_ != 10 && word.max > 1)
      what = fmt::format("one string, cut into {} words", width_text(word));
    reading_ = text.reading(what);
    settle_range(declared, {word, WordSize::guessed, first_values(text.layout.tokens)}, name_);
    if (radix_ == 2 && unpadded_digits(text.layout.tokens, 2)) {
      add_hint(
          "The bits look like words without their leading zeros, but were read as one string, as "
          "asked; if they are words, leave out the format.");
    }
    if (radix_ == 16 && lacks_only_zeros(text.layout.tokens)) {
      add_hint(
          "Of the hexadecimal digits only 0 is rare, as when words are joined without their "
          "leading zeros; if they were, print them padded, as with %02x.");
    }
    start(std::move(text));
  }

 private:
  Interval find_word(const std::optional<Interval>& range) {
    if (radix_ == 10) {
      if (range && (range->min < 0 || range->max > 9))
        refuse("{} is a string of digits; give a --range within 0..9, or none", name_);
      return {0, 9};
    }
    const int digit_bits = radix_ == 2 ? 1 : 4;
    int bits = radix_ == 2 ? 1 : 8;
    if (range) bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(range->max)));
    const bool is_whole_digits = !range || (range->is_bits() && bits % digit_bits == 0);
    if (!is_whole_digits && (radix_ == 2 || range->min < 0 || bits > 8)) {
      refuse("{} is a string of {}; --bits can only group whole digits into words", name_,
             radix_ == 2 ? "bits" : "hexadecimal digits");
    }
    if (!is_whole_digits) bits = 8;
    digits_per_value_ = static_cast<std::size_t>(bits / digit_bits);
    return Interval::of_word(bits, false);
  }

  [[nodiscard]] ValueExtent first_values(std::span<const std::string_view> tokens) const {
    ValueExtent first;
    std::uint64_t value = 0;
    std::size_t digits = 0;
    for (const std::string_view token : tokens) {
      for (const char c : without_prefix(token, static_cast<int>(radix_))) {
        if (digit_value(c) >= radix_) return first;
        value = value * radix_ + digit_value(c);
        if (++digits % digits_per_value_ == 0) first.add(std::exchange(value, 0));
      }
    }
    return first;
  }

  std::size_t read_words(std::span<std::uint64_t> words) override { return read(words); }
  std::optional<std::size_t> read_narrow_words(std::span<std::uint32_t> words) override {
    return read(words);
  }

  template <class Word>
  std::size_t read(std::span<Word> values) {
    std::array<std::uint8_t, 8192> digits;
    const std::size_t group = digits_per_value_;
    std::size_t filled = 0;
    while (filled < values.size()) {
      const std::size_t wanted = std::min(digits.size() / group, values.size() - filled) * group;
      std::size_t got = 0;
      std::optional<Error> failure;
      try {
        got = scanner_->read_digits(std::span{digits}.first(wanted), radix_);
      } catch (const PartialRead& error) {
        got = error.filled;
        failure = error;
      }
      const std::span<Word> fresh = values.subspan(filled, got / group);
      join(digits.data(), fresh);
      require_in_range(fresh, filled);
      filled += fresh.size();
      if (failure) throw PartialRead{*failure, filled};
      if (got % group != 0) add_note("The input ends with a partial word, which was left out.");
      if (got < wanted) break;
    }
    position_ += filled;
    return filled;
  }

  template <class Word>
  void join(const std::uint8_t* digits, std::span<Word> values) const {
    const std::size_t group = digits_per_value_;
    if (group == 1) {
      std::copy_n(digits, values.size(), values.begin());
      return;
    }
    for (Word& value : values) {
      value = 0;
      for (std::size_t j = 0; j < group; ++j) value = value * radix_ + *digits++;
    }
  }

  template <class Word>
  void require_in_range(std::span<Word> values, std::size_t before) const {
    if (radix_ == 2) return;
    const auto outside = [range = words_](Word value) {
      return value < range.min || value > range.max;
    };
    if (std::ranges::count_if(values, outside) == 0) return;
    const auto stray = std::ranges::find_if(values, outside);
    const std::size_t good = before + static_cast<std::size_t>(stray - values.begin());
    throw PartialRead{Error{fmt::format("{}: value number {} is {}, {}", name_,
                                        position_ + good + 1, *stray, outside_text())},
                      good};
  }

  unsigned radix_;
  std::string name_;
  std::size_t digits_per_value_ = 1;
  std::uint64_t position_ = 0;
};

/// But for the last, which may be cut short.
bool are_of_one_length(std::span<const std::string_view> tokens) {
  return std::ranges::all_of(tokens, [&](const std::string_view& token) {
    return token.size() == tokens[0].size() || &token == &tokens.back();
  });
}

/// Large numbers differ in length, and start with 0 less often than other digits do.
bool are_lines_of_digits(std::span<const std::string_view> tokens) {
  constexpr std::size_t kTellingLines = 150;
  const auto has_zero = [](std::string_view token) { return token.find('0') != token.npos; };
  const auto starts_with_zero = [](std::string_view token) { return token[0] == '0'; };
  if (std::ranges::any_of(tokens, starts_with_zero) || std::ranges::none_of(tokens, has_zero))
    return true;
  return tokens.size() < kTellingLines && are_of_one_length(tokens);
}

}  // namespace

bool is_digit_string(const TextInput& text, const Declaration& declared) {
  const auto& tokens = text.layout.tokens;
  const int radix = text.layout.radix;
  const auto are_mostly = [&](auto holds) {
    const auto count = static_cast<std::size_t>(std::ranges::count_if(tokens, holds));
    return count > 0 && 2 * count >= tokens.size();
  };
  if (radix == 2) {
    const bool is_stated_string = text.is_radix_stated && !declared.range;
    return text.is_bit_string && (is_stated_string || unpadded_digits(tokens, 2).value_or(65) > 64);
  }
  if (radix == 16) {
    return are_mostly(
        [](std::string_view token) { return without_prefix(token, 16).size() > kMostHexDigits; });
  }
  // Single digits that were declared may come in groups.
  const bool is_declared = declared.range && Interval{0, 9}.holds(*declared.range);
  const bool are_faces = is_declared && declared.range->min > 0;
  const std::size_t longest_number = are_faces && are_of_one_length(tokens) ? 1
                                     : is_declared                          ? 3
                                                                            : kMostDecimalDigits;
  return radix == 10 && are_mostly([&](std::string_view token) {
           return token.size() > longest_number && std::ranges::all_of(token, is_digit) &&
                  token.find_first_not_of('0') <
                      token.size() - std::max<std::size_t>(longest_number / 2, 1);
         }) &&
         (is_declared || are_lines_of_digits(tokens));
}

std::unique_ptr<InputSource> read_digit_string(TextInput text, const Declaration& declared) {
  return std::make_unique<DigitString>(std::move(text), declared);
}

}  // namespace rngscope
