// Two hexadecimal digits to a byte, as from xxd -p, od -An -tx1 or bytes.hex().

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/raw_words.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

/// Appends the bytes, and returns the length of the text that gave them.
std::size_t decode_pairs(std::string_view text, std::string& bytes) {
  const std::size_t held = bytes.size();
  bytes.resize(held + text.size() / 2);
  char* to = &bytes[held];
  std::size_t at = 0;
  while (at < text.size()) {
    const char c = text[at];
    if (at + 1 < text.size() && (digit_value(c) | digit_value(text[at + 1])) < 16) {
      *to++ = static_cast<char>(16 * digit_value(c) + digit_value(text[at + 1]));
      at += 2;
    } else if (c == ' ' || c == '\n' || c == '\r') {
      ++at;
    } else {
      break;
    }
  }
  bytes.resize(static_cast<std::size_t>(to - bytes.data()));
  return at;
}

class HexStream final : public DecodingStream {
 public:
  using DecodingStream::DecodingStream;

 private:
  bool decode(std::string& bytes) override {
    const std::string_view piece = inner_->peek(kPieceBytes);
    const std::size_t used = decode_pairs(piece, bytes);
    line_ += static_cast<std::uint64_t>(std::ranges::count(piece.substr(0, used), '\n'));
    const bool goes_on = piece.size() == kPieceBytes;
    if (used + (goes_on ? 1 : 0) < piece.size()) {
      refuse("{}, line {}: {} is not a byte in hexadecimal; correct or remove it", name(), line_,
             excerpt(trim(piece.substr(used, 2))));
    }
    inner_->skip(used);
    return goes_on;
  }

  std::uint64_t line_ = 1;
};

}  // namespace

bool is_hex_of_numbers(std::string_view head) {
  constexpr std::size_t kLongerThanAWord = 18;
  std::string bytes;
  if (decode_pairs(head, bytes) + 1 < head.size() || bytes.size() < 2) return false;
  const std::string_view first = trim(head).substr(0, trim(head).find_first_of(" \r\n"));
  const bool is_run = first.size() >= kLongerThanAWord;
  // Other lengths are words, whose digits are in the other order.
  if (!is_run && first.size() != 2) return false;
  const auto type = evident_word_type(bytes, std::nullopt);
  // Decimal digits and bits, taken in pairs, look like narrow bytes too.
  if (std::ranges::none_of(head, is_letter)) {
    return is_run && type && std::ranges::all_of(bytes, [](char c) { return c >> 4 == 0; });
  }
  return testable_real_type(bytes) || everyday_real_type(bytes) || (type && type->bytes > 1);
}

Unwrapped open_hex_bytes(std::unique_ptr<ByteStream> stream) {
  return {std::make_unique<HexStream>(std::move(stream)), "bytes in hexadecimal",
          BinaryType{.bytes = 1}};
}

}  // namespace rngscope
