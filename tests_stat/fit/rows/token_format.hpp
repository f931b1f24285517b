#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/inputs/tables/word_list.hpp"
#include "rngscope/generators/laws/row_laws.hpp"

namespace rngscope::rows {

/// Where the random letters of a token or UUID are. It turns each into their places in the
/// alphabet.
class TokenFormat {
 public:
  /// In the first byte of a token that the law cannot give. The second says why, and the next two
  /// where.
  static constexpr std::uint8_t kImpossible = 255;

  /// One random letter.
  struct Place {
    std::size_t character = 0;  ///< From 0.
    std::string letters;        ///< Those that it may be.
    std::array<std::uint8_t, 256> code_of{};
  };

  [[nodiscard]] static WordListRequest request_for(const RowLaw& law);
  /// For a TokenLaw or a UuidLaw. `sample` has some of the first words, or none. Throws Error if
  /// they are of another kind, and quotes none of them.
  TokenFormat(const RowLaw& law, std::span<const std::string_view> sample, const std::string& name);

  /// Those with the whole alphabet come first.
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  [[nodiscard]] std::size_t full_places() const;
  [[nodiscard]] const std::string& alphabet() const { return alphabet_; }
  [[nodiscard]] const std::string& unit() const { return unit_; }
  [[nodiscard]] std::size_t words_per_token() const {
    return (std::max<std::size_t>(places_.size(), 4) + 7) / 8;
  }
  /// Limits of the verdict, and hints for a failure.
  [[nodiscard]] const std::vector<std::string>& caveats() const { return caveats_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  [[nodiscard]] bool is_short(std::string_view word) const { return word.size() < length_; }
  /// Whether the lengths vary, so that only the start of each word is tested.
  [[nodiscard]] bool takes_starts() const { return takes_starts_; }
  /// Fills words_per_token() words.
  void encode(std::string_view word, std::span<std::uint64_t> words) const;
  /// Of what encode() marked as impossible.
  [[nodiscard]] std::string objection(std::span<const std::uint8_t> bytes) const;

 private:
  /// A character that every token has.
  struct Mark {
    std::size_t character = 0;
    char value = 0;
  };

  void lay_out(const TokenLaw& law, std::span<const std::string_view> sample,
               const std::string& name);
  void lay_out(const UuidLaw& law, std::span<const std::string_view> sample,
               const std::string& name);
  void narrow_last_letter(std::span<const std::string_view> sample);
  void add_place(std::size_t character, std::string letters);

  std::string unit_ = "token";
  std::string alphabet_;
  bool ignores_case_ = false;
  std::size_t length_ = 0;
  bool takes_starts_ = false;
  std::vector<Place> places_;
  std::vector<Mark> marks_;
  std::vector<std::string> caveats_;
  std::vector<std::string> notes_;
};

}  // namespace rngscope::rows
