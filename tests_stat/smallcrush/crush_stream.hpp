#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/generators/outputs/bit_packer.hpp"
#include "rngscope/tests_stat/battery.hpp"

namespace rngscope::crush {

/// The input ended, reached its limit or was stopped in the middle of a test.
class EndOfWords : public std::exception {};

/// A source as the 32-bit words w that TestU01's tests see as u = w / 2^32. Each test goes on from
/// the very word at which the one before stopped.
class Stream {
 public:
  using Words = std::span<const std::uint32_t>;

  /// Both must outlive this. Throws Error if a half is asked of a source that has none.
  Stream(Source& source, const BatteryOptions& options);

  /// At least `count` words, left unread. Throws EndOfWords.
  [[nodiscard]] Words peek(std::size_t count = 1) {
    if (end_ - next_ < count) refill(count);
    return Words{words_}.subspan(next_, end_ - next_);
  }
  void consume(std::size_t count) { next_ += count; }
  /// Exactly `count` words, valid until the next call.
  [[nodiscard]] Words take(std::size_t count) {
    const Words words = peek(count).first(count);
    consume(count);
    return words;
  }

  [[nodiscard]] std::uint64_t words_used() const { return words_read_ - (end_ - next_); }
  [[nodiscard]] std::uint64_t words_read() const { return words_read_; }
  /// How much of the input stands behind so many words.
  [[nodiscard]] std::uint64_t bytes_for(std::uint64_t words) const {
    return words * bytes_per_word_;
  }
  /// How values became words, if that is not obvious.
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] double bytes_per_value() const {
    if (packer_) return packer_->bits_per_value() / 8;
    return is_wide_ ? 8 : 4;
  }

  void fields(Archive& archive) {
    archive(words_, next_, end_, words_read_);
    if (packer_) archive(*packer_);
  }

 private:
  void refill(std::size_t count);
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
  std::vector<std::uint32_t> words_;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  std::uint64_t words_read_ = 0;
};

}  // namespace rngscope::crush
