#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "rngscope/core/integers.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Small enough to stay in a core's cache while every test reads it.
inline constexpr std::size_t kBlockBytes = 256 * kKiB;

/// A range of at most this many values is also tested value by value.
inline constexpr std::uint64_t kLargestSmallRange = std::uint64_t{1} << 20;

/// The words that tests see. On a perfect source they are uniform on all `width` bits: a narrower
/// source fills the top `bits`, and neutral padding the rest.
struct WordLayout {
  int width = 32;
  int bits = 32;
  int values_per_word = 1;  ///< Above 1 if small values are packed together.
  bool rescaled = false;    ///< The range is no power of two, so the lowest bits are dithered.

  [[nodiscard]] std::size_t word_bytes() const { return static_cast<std::size_t>(width) / 8; }
  /// Where the source's bit 0 lies in a word.
  [[nodiscard]] int lowest_bit() const { return width - bits; }
  /// Values of 1, 2, 4 or 8 bits fill the words, and were most likely cut from such words.
  [[nodiscard]] bool is_bit_stream() const {
    return values_per_word >= 4 && bits == 32 && !rescaled;
  }
};

/// The highest or lowest few of the source's bits in each word.
struct Field {
  enum class End { high, low };
  End end = End::high;
  int bits = 8;

  [[nodiscard]] int shift(const WordLayout& layout) const {
    const int top = layout.width - bits;
    return end == End::high ? top : std::min(top, layout.lowest_bit());
  }
};

[[nodiscard]] constexpr Field high(int bits) { return {Field::End::high, bits}; }
[[nodiscard]] constexpr Field low(int bits) { return {Field::End::low, bits}; }

/// Bytes read as words of any width, whatever type they were written as.
template <class Word>
class WordView {
 public:
  explicit WordView(std::span<const std::byte> bytes) : bytes_{bytes} {}
  [[nodiscard]] std::size_t size() const { return bytes_.size() / sizeof(Word); }
  [[nodiscard]] Word operator[](std::size_t i) const {
    Word word;
    std::memcpy(&word, bytes_.data() + i * sizeof(Word), sizeof(Word));
    return word;
  }

 private:
  std::span<const std::byte> bytes_;
};

/// Consecutive words of the input; kBlockBytes of them, but for the last block.
struct Block {
  std::span<const std::byte> bytes;
  WordLayout layout;
  /// The source's first values as it gave them, as far as they have been read and kept.
  std::span<const std::uint64_t> first_values;
  Range range;  ///< Of `first_values`.
  /// For a small range: the offsets of each word's values, as the digits of a number, first to
  /// last.
  std::span<const std::uint32_t> packed_values;
  /// The offsets at the end of the input that fill no word.
  std::span<const std::uint32_t> loose_values;
  std::uint64_t offset = 0;  ///< The bytes of input before it, given to the test or not.
  /// As `first_values`, but counted from the latest doubling of the input.
  std::span<const std::uint64_t> latest_values;

  [[nodiscard]] std::size_t words() const { return bytes.size() / layout.word_bytes(); }
  [[nodiscard]] std::uint64_t word(std::size_t i) const {
    return layout.width == 32 ? WordView<std::uint32_t>{bytes}[i]
                              : WordView<std::uint64_t>{bytes}[i];
  }
};

}  // namespace rngscope
