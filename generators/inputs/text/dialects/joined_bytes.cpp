// Hexadecimal bytes joined by colons or hyphens, as OpenSSL and .NET print them.

#include <algorithm>

#include "rngscope/generators/inputs/text/dialects/dialect.hpp"
#include "rngscope/generators/inputs/text/tokens.hpp"

namespace rngscope {
namespace {

class JoinedBytes final : public Dialect {
 public:
  explicit JoinedBytes(char mark) : mark_{mark} {}

  [[nodiscard]] std::size_t whole_length(std::string_view text) const override {
    return text.size();
  }
  void rewrite(std::string_view text, std::string& plain) override {
    const std::size_t held = plain.size();
    plain.resize(held + text.size());
    std::ranges::transform(text, &plain[held],
                           [mark = mark_](char c) { return c == mark ? ' ' : c; });
  }
  [[nodiscard]] std::string description() const override {
    return mark_ == ':' ? ", joined by colons" : ", joined by hyphens";
  }

 private:
  char mark_;
};

}  // namespace

bool is_joined_bytes(std::string_view token) {
  if (token.size() < 5 || (token[2] != ':' && token[2] != '-')) return false;
  for (std::size_t i = 0; i < token.size(); ++i) {
    if (i % 3 == 2 ? token[i] != token[2] : digit_value(token[i]) >= 16) return false;
  }
  return true;
}

std::unique_ptr<Dialect> joined_bytes_dialect(const DialectSample& sample) {
  std::size_t joined = 0;
  std::size_t others = 0;
  char mark = 0;
  for (const SampleLine& line : sample.body) {
    for (const std::string_view token : split_tokens(line.text)) {
      const bool is_joined = is_joined_bytes(token);
      ++(is_joined ? joined : others);
      // Times and dates have no letters.
      if (is_joined && std::ranges::any_of(token, is_letter)) mark = token[2];
    }
  }
  return mark != 0 && joined > 2 * others ? std::make_unique<JoinedBytes>(mark) : nullptr;
}

}  // namespace rngscope
