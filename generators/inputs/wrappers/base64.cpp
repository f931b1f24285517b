// RFC 4648, in both alphabets, with or without padding.

#include <algorithm>
#include <array>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/wrappers/decoding_stream.hpp"
#include "rngscope/generators/inputs/wrappers/wrappers.hpp"

namespace rngscope {
namespace {

constexpr std::uint8_t kNoSextet = 64;
constexpr auto kSextets = [] {
  constexpr std::string_view kAlphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::uint8_t, 256> values{};
  values.fill(kNoSextet);
  for (std::size_t i = 0; i < kAlphabet.size(); ++i)
    values[static_cast<unsigned char>(kAlphabet[i])] = static_cast<std::uint8_t>(i);
  values['-'] = values['+'];
  values['_'] = values['/'];
  return values;
}();

std::uint32_t sextet_of(char c) { return kSextets[static_cast<unsigned char>(c)]; }

/// Whether each line was encoded by itself without padding, and so ends in bits that are no data.
bool lines_stand_alone(std::string_view head) {
  std::vector<std::string_view> lines = split(head, '\n');
  lines.pop_back();
  return lines.size() > 1 && std::ranges::all_of(lines, [](std::string_view line) {
           line = trim(line);
           return line.empty() || sextet_of(line.back()) % (1U << (6 * line.size() % 8)) == 0;
         });
}

class Base64Stream final : public DecodingStream {
 public:
  explicit Base64Stream(std::unique_ptr<ByteStream> inner)
      : DecodingStream{std::move(inner)},
        lines_stand_alone_{lines_stand_alone(inner_->peek(kWrapperHeadBytes))} {}

 private:
  bool decode(std::string& bytes) override {
    const std::string_view text = inner_->peek(kPieceBytes);
    bytes.resize(text.size());
    char* to = bytes.data();
    const char* at = text.data();
    for (const char* const end = at + text.size(); at < end; ++at) {
      if (held_bits_ == 0) copy_whole_groups(at, end, to);
      if (at == end || !take(*at, to)) break;
    }
    bytes.resize(static_cast<std::size_t>(to - bytes.data()));
    if (const auto good = static_cast<std::size_t>(at - text.data()); good < text.size()) {
      refuse("{}, line {}: {} is not base64; correct or remove it", name(), line_,
             excerpt(text.substr(good, std::min<std::size_t>(text.find('\n', good) - good, 20))));
    }
    inner_->skip(text.size());
    return !text.empty();
  }

  static void copy_whole_groups(const char*& at, const char* end, char*& to) {
    for (; end - at >= 4; at += 4) {
      const std::array group{sextet_of(at[0]), sextet_of(at[1]), sextet_of(at[2]),
                             sextet_of(at[3])};
      if ((group[0] | group[1] | group[2] | group[3]) >= kNoSextet) return;
      const std::uint32_t bits = group[0] << 18 | group[1] << 12 | group[2] << 6 | group[3];
      for (const int shift : {16, 8, 0}) *to++ = static_cast<char>(bits >> shift);
    }
  }

  bool take(char c, char*& to) {
    if (const std::uint32_t sextet = sextet_of(c); sextet != kNoSextet) {
      held_ = held_ << 6 | sextet;
      held_bits_ += 6;
      if (held_bits_ >= 8) *to++ = static_cast<char>(held_ >> (held_bits_ -= 8));
      return true;
    }
    line_ += c == '\n' ? 1 : 0;
    if (c == '=' || (c == '\n' && lines_stand_alone_)) held_bits_ = 0;
    return c == '=' || c == '\n' || c == '\r' || c == ' ' || c == '\t';
  }

  bool lines_stand_alone_;
  std::uint32_t held_ = 0;
  int held_bits_ = 0;
  std::uint64_t line_ = 1;
};

}  // namespace

bool is_base64(std::string_view head) {
  // A longer text that lacks the last two letters has a smaller alphabet, as tokens do.
  constexpr std::size_t kShowsEveryLetter = 700;
  std::array<std::size_t, kNoSextet + 1> counts{};
  for (const char c : head) {
    if (c != '\n' && c != '\r' && c != '=') ++counts[sextet_of(c)];
  }
  const auto letters = std::ranges::count_if(counts, [](std::size_t count) { return count > 0; });
  return counts[kNoSextet] == 0 && letters >= 40 &&
         (head.size() < kShowsEveryLetter || (counts[62] > 0 && counts[63] > 0));
}

Unwrapped open_base64(std::unique_ptr<ByteStream> stream) {
  return {std::make_unique<Base64Stream>(std::move(stream)), "base64", BinaryType{.bytes = 1}};
}

}  // namespace rngscope
