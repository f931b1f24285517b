#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/outputs/bit_packer.hpp"
#include "rngscope/tests_stat/battery.hpp"

/// The tests of TestU01: L'Ecuyer and Simard, ACM TOMS 33(4), 2007, and its user's guide. They keep
/// its parameter names: n is the sample size, and a test drops the r leading bits of each u, then
/// keeps s bits or an integer below d. `replications` is its N.
namespace rngscope::testu01 {

using Words = std::span<const std::uint32_t>;

/// floor(d * frac(2^r u)).
[[nodiscard]] constexpr std::uint32_t integer_below(std::uint32_t d, std::uint32_t word, int r) {
  return static_cast<std::uint32_t>(std::uint64_t{word << r} * d >> 32);
}
/// The s bits that follow the first r.
[[nodiscard]] constexpr std::uint32_t bits_after(int r, int s, std::uint32_t word) {
  return word << r >> (32 - s);
}
/// Words that `bits` bits take at s bits a word.
[[nodiscard]] constexpr std::size_t words_for(std::size_t bits, int s) {
  return (bits + static_cast<std::size_t>(s) - 1) / static_cast<std::size_t>(s);
}

/// The input ended, reached its limit or was stopped in the middle of a test.
class EndOfWords : public std::exception {};

/// A source as the 32-bit words w that TestU01's tests see as u = w / 2^32. Each test goes on from
/// the very word at which the one before stopped. One thread at a time may use it.
class WordStream {
 public:
  /// Both must outlive this. Throws Error if a half is asked of a source that has none.
  WordStream(Source& source, const BatteryOptions& options);

  /// Writes the next words, and returns how many: fewer than asked for only at the input's end.
  std::size_t fill(std::span<std::uint32_t> words);
  /// Exactly `count` words, valid until the next call. Throws EndOfWords.
  [[nodiscard]] Words take(std::size_t count);
  /// Makes the words that were given last the next to be given.
  void put_back(Words words);

  /// The leading bits of a word that are random: 30 to 32. The others are 0, or follow from them.
  [[nodiscard]] int bits() const { return packer_ ? 32 : std::min(range_.bits(), 32); }
  /// Whether the others follow from them, as where a range such as 2^31 - 1 is scaled to words.
  [[nodiscard]] bool is_stretched() const {
    return bits() < 32 && !range_.is_power_of_two() && !options_.reverse_bits;
  }

  [[nodiscard]] std::uint64_t words_used() const { return words_read_ - (waiting_.size() - next_); }
  [[nodiscard]] std::uint64_t words_read() const { return words_read_; }
  /// The mean time that the source has taken for a word since it was opened.
  [[nodiscard]] double seconds_per_word() const {
    return words_timed_ == 0 ? 0 : seconds_reading_ / static_cast<double>(words_timed_);
  }
  /// How much of the input stands behind so many words.
  [[nodiscard]] std::uint64_t bytes_for(std::uint64_t words) const {
    return words * bytes_per_word_;
  }
  [[nodiscard]] double bytes_per_value() const {
    if (packer_) return packer_->bits_per_value() / 8;
    return is_wide_ ? 8 : 4;
  }
  /// How values became words for the battery of that name, if that is not obvious.
  [[nodiscard]] std::vector<std::string> notes(std::string_view battery) const;

  void fields(Archive& archive);

 private:
  std::size_t read(std::span<std::uint32_t> words);
  std::size_t read_wide(std::span<std::uint32_t> words);
  std::size_t read_packed(std::span<std::uint32_t> words);

  Source& source_;
  const BatteryOptions& options_;
  Range range_;
  bool is_wide_;
  std::optional<BitPacker> packer_;
  std::uint64_t bytes_per_word_ = 4;
  std::vector<std::uint64_t> values_;
  std::vector<std::uint32_t> taken_;
  std::vector<std::uint32_t> waiting_;  ///< Read, and from `next_` on not yet given.
  std::size_t next_ = 0;
  std::uint64_t words_read_ = 0;
  std::uint64_t words_timed_ = 0;
  double seconds_reading_ = 0;
};

}  // namespace rngscope::testu01
