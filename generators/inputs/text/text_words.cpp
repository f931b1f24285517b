#include <algorithm>
#include <array>
#include <bit>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/inputs/text/scanner.hpp"
#include "rngscope/generators/inputs/text/text_input.hpp"

namespace rngscope {
namespace {

/// What the first values say about the word size.
struct IntegerSample {
  int bits = 0;
  bool is_signed = false;
  std::optional<std::size_t> common_digits;
  std::vector<std::string_view> padded;

  explicit IntegerSample(const TextLayout& layout) {
    std::uint64_t used = 0;
    for (const std::string_view token : layout.tokens) {
      const auto integer =
          parse_integer_token(token, layout.radix, layout.punctuation.decimal_comma);
      if (!integer) continue;
      is_signed |= integer->negative;
      used |= integer->negative ? (integer->magnitude - 1) << 1 | 1 : integer->magnitude;
      if (integer->padded) padded.push_back(token);
    }
    bits = static_cast<int>(std::bit_width(used));
    const auto digits = [&](std::string_view token) {
      return without_prefix(token, layout.radix).size();
    };
    if (!layout.tokens.empty() && std::ranges::all_of(layout.tokens, [&](std::string_view token) {
          return digits(token) == digits(layout.tokens[0]);
        })) {
      common_digits = digits(layout.tokens[0]);
    }
  }
};

class TextWords final : public InputSource {
 public:
  TextWords(TextInput text, const std::optional<Range>& declared)
      : radix_{text.layout.radix},
        decimal_comma_{text.layout.punctuation.decimal_comma},
        declared_{declared || text.stated_bits},
        stated_count_{text.stated_count} {
    const IntegerSample sample{text.layout};
    int bits = usual_word_bits(sample.bits, text.layout.tokens.size());
    if (radix_ == 16 && sample.common_digits && *sample.common_digits <= 16) {
      bits = 4 * static_cast<int>(*sample.common_digits);
    }
    bits = text.stated_bits.value_or(bits);
    const Range range = declared.value_or(Range::of_bits(bits));
    signed_ = sample.is_signed && range.min == 0 && range.is_power_of_two();
    const char* const sign = signed_ ? "signed " : "";
    reading_ = text.reading(declared ? fmt::format("{}integers", sign)
                                     : fmt::format("{}{}-bit integers", sign, bits));
    set_range(declared, declared ? Range{} : range);
    largest_plain_ = signed_ ? range_.max / 2 : range_.max;
    rounded_ = 2 * sample.padded.size() > text.layout.tokens.size();
    scanner_.emplace(std::move(text.buffer), text.layout);
  }

  std::size_t fill(std::span<std::uint64_t> values) override {
    const std::size_t got = radix_ == 16 ? read<16>(values)
                            : signed_    ? read<10, true>(values)
                                         : read<10>(values);
    watch(values.first(got));
    count_ += got;
    if (got < values.size() && stated_count_ && !scanner_->stopped()) {
      if (const std::uint64_t stated = *std::exchange(stated_count_, std::nullopt);
          stated != count_) {
        add_note(fmt::format("The header announces {} values, but there are {}.", stated, count_));
      }
    }
    return got;
  }

 private:
  template <unsigned kRadix, bool kSigned = false>
  std::size_t read(std::span<std::uint64_t> values) {
    // So many digits cannot overflow. Longer numbers are rare enough for the careful path.
    constexpr std::ptrdiff_t kSafeDigits = kRadix == 16 ? 16 : 19;
    const auto quick = [min = range_.min, max = largest_plain_, plain = radix_ == kRadix](
                           const char* first, const char* last, std::uint64_t& value) {
      const std::uint64_t minus = kSigned && *first == '-' ? 1 : 0;
      const char* const start =
          kRadix == 16 ? without_prefix({first, last}, 16).data() : first + minus;
      const char* const limit = last - start > kSafeDigits ? start + kSafeDigits : last;
      const char* at = start;
      std::uint64_t sum = 0;
      for (; at < limit && digit_value(*at) < kRadix; ++at) sum = sum * kRadix + digit_value(*at);
      value = minus == 1 ? -sum & (2 * max + 1) : sum;
      return plain && at > start && sum >= min && sum - minus <= max ? at : first;
    };
    return scanner_->read_tokens(values, quick,
                                 [this](std::string_view token) { return parse(token); });
  }

  [[nodiscard]] std::uint64_t parse(std::string_view token) const {
    const auto integer = parse_integer_token(token, radix_, decimal_comma_);
    if (!integer) {
      scanner_->refuse_token(token,
                             is_number_token(token, radix_, decimal_comma_)
                                 ? "is not an integer below 2^64, as the values around it must be"
                                 : "is not a number; correct it or put # before it");
    }
    if (rounded_ && integer->padded) {
      scanner_->refuse_token(token,
                             "has lost its last digits to rounding; export the integers in full");
    }
    const std::uint64_t magnitude = integer->magnitude;
    if (integer->negative ? signed_ && magnitude - 1 <= largest_plain_
                          : magnitude >= range_.min && magnitude <= largest_plain_) {
      return integer->negative ? -magnitude & range_.max : magnitude;
    }
    const std::string limits = signed_ ? fmt::format("-{}..{} (some values are negative)",
                                                     largest_plain_ + 1, largest_plain_)
                                       : fmt::format("{}..{}", range_.min, range_.max);
    scanner_->refuse_token(
        token,
        fmt::format("is outside {}, {}; correct it, or give the true range with --bits or --range",
                    limits,
                    declared_ ? "the declared range" : "the range that the first values suggest"));
  }

  int radix_;
  bool decimal_comma_;
  bool declared_;
  bool signed_ = false;
  bool rounded_ = false;
  std::uint64_t largest_plain_ = 0;
  std::uint64_t count_ = 0;
  std::optional<std::uint64_t> stated_count_;
  std::optional<TextScanner> scanner_;
};

/// A string of digits, in which line breaks and spaces mean nothing: bits, or hexadecimal bytes.
class DigitString final : public InputSource {
 public:
  DigitString(TextInput text, const std::optional<Range>& declared)
      : radix_{static_cast<unsigned>(text.layout.radix)}, name_{text.buffer->name()} {
    const int digit_bits = radix_ == 2 ? 1 : 4;
    const Range range = declared.value_or(Range::of_bits(radix_ == 2 ? 1 : 8));
    if (range.min != 0 || !range.is_power_of_two() || range.bits() % digit_bits != 0) {
      refuse("{} is a string of {}; --bits can only group whole digits into words", name_,
             radix_ == 2 ? "bits" : "hexadecimal digits");
    }
    digits_per_value_ = static_cast<std::size_t>(range.bits() / digit_bits);
    reading_ = text.reading(
        range.bits() == 1 ? "" : fmt::format("one string, cut into {}-bit words", range.bits()));
    set_range(range, range);
    scanner_.emplace(std::move(text.buffer), text.layout);
  }

  std::size_t fill(std::span<std::uint64_t> values) override { return read(values); }
  std::size_t fill32(std::span<std::uint32_t> values) override { return read(values); }

 private:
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
      if (group == 1) {
        std::copy_n(digits.begin(), got, values.begin() + filled);
      } else {
        for (std::size_t i = 0; i < got / group; ++i) {
          Word value = 0;
          for (std::size_t j = 0; j < group; ++j) value = value * radix_ + digits[i * group + j];
          values[filled + i] = value;
        }
      }
      filled += got / group;
      if (failure) throw PartialRead{*failure, filled};
      if (got % group != 0) add_note("The input ends with a partial word, which was left out.");
      if (got < wanted) break;
    }
    return filled;
  }

  unsigned radix_;
  std::string name_;
  std::size_t digits_per_value_ = 1;
  std::optional<TextScanner> scanner_;
};

}  // namespace

std::unique_ptr<InputSource> read_text_words(TextInput text, const std::optional<Range>& declared) {
  const auto& tokens = text.layout.tokens;
  const auto long_tokens = static_cast<std::size_t>(std::ranges::count_if(
      tokens, [](std::string_view token) { return without_prefix(token, 16).size() > 17; }));
  const bool is_hex_string =
      text.layout.radix == 16 && long_tokens > 0 && 2 * long_tokens >= tokens.size();
  if (text.is_bit_string || is_hex_string)
    return std::make_unique<DigitString>(std::move(text), declared);
  return std::make_unique<TextWords>(std::move(text), declared);
}

}  // namespace rngscope
