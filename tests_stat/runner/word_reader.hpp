#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/block.hpp"

namespace rngscope {

/// Room for one block, aligned for vector loads.
struct alignas(64) BlockBuffer {
  union {
    std::uint32_t narrow[kBlockBytes / 4];
    std::uint64_t wide[kBlockBytes / 8];
  };
  std::vector<std::uint32_t> packed_values;
  std::vector<std::uint32_t> loose_values;
  std::shared_ptr<const std::vector<std::uint64_t>> latest_values;
};

/// Turns a source of any range into the uniform words that tests expect.
///
/// Values of 16 bits or fewer are first packed, as digits, into one number x below R. The word is
/// then floor((x + V) 2^width / R), with V a uniform fraction from an internal generator. If x
/// is uniform the word is exactly uniform, and its leading bits are those of x / R. The first
/// values seed that generator, so a run can be repeated, and yet the runs of two seeds are
/// independent.
class WordReader {
 public:
  /// How many of the source's first values each block carries, and of its latest.
  static constexpr std::size_t kKeptValues = std::size_t{1} << 17;

  explicit WordReader(Source& source);

  [[nodiscard]] const WordLayout& layout() const { return layout_; }
  /// Reads up to `bytes` <= kBlockBytes of whole words; fewer only if the input has ended.
  [[nodiscard]] Block read(BlockBuffer& buffer, std::size_t bytes);

  [[nodiscard]] std::uint64_t bytes_read() const { return words_read_ * layout_.word_bytes(); }
  /// With those at the end that fill no word.
  [[nodiscard]] std::uint64_t values_read() const { return values_read_; }
  [[nodiscard]] bool has_small_range() const {
    return range_.max - range_.min < kLargestSmallRange;
  }
  [[nodiscard]] double seconds_in_source() const { return seconds_in_source_; }
  /// The first outputs, scaled to [0, 1).
  [[nodiscard]] std::vector<double> sample(std::size_t count) const;
  /// Says how values became words, if that is not obvious.
  [[nodiscard]] std::optional<std::string> note() const;
  [[nodiscard]] double bytes_per_value() const {
    return static_cast<double>(layout_.word_bytes()) / layout_.values_per_word;
  }

  void fields(Archive& archive) {
    archive(first_values_, *latest_values_, words_read_, values_read_, padding_key_,
            seconds_in_source_);
  }

 private:
  void start_latest_values();
  template <class Word>
  std::size_t read_words(std::span<Word> words, BlockBuffer& buffer);
  template <class Word>
  std::size_t fill(std::span<Word> values);
  template <class Word>
  void keep(std::span<const Word> values);
  template <class Word>
  void pack(std::span<Word> words) const;
  void keep_digits(std::span<const std::uint32_t> packed, BlockBuffer& buffer) const;
  template <class Word>
  void widen(std::span<Word> words);

  Source& source_;
  Range range_;
  UInt128 packed_size_ = 0;  ///< R
  WordLayout layout_;
  std::vector<std::uint64_t> unpacked_;
  std::vector<std::uint64_t> first_values_;
  /// Shared with the blocks that point into it, which may outlast the next doubling.
  std::shared_ptr<std::vector<std::uint64_t>> latest_values_;
  std::uint64_t words_read_ = 0;
  std::uint64_t values_read_ = 0;
  std::uint64_t padding_key_ = 0;
  double seconds_in_source_ = 0;
};

}  // namespace rngscope
