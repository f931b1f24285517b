#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "rngscope/tests_stat/kernels/bit_counts.hpp"
#include "rngscope/tests_stat/streaming/fair_coins.hpp"
#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Frequency of ones in each bit, by the word's place in a stretch of 64 bytes, 1 KiB or 16 KiB.
/// Detects a fault in one lane of a SIMD generator, or at one place in a buffer.
///
/// Statistics: for each length, the z-score of the worst bit and place.
/// Null law:   the counts are independent and exactly binomial.
class PositionFrequency final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "frequency", "Ones and zeros at each place in a repeating stretch of words",
      "Draws at regular places in the sequence are biased, as when one SIMD lane or one end of a "
      "buffer is filled wrongly."};

  PositionFrequency(Options /*none*/, const WordLayout& layout) : layout_{layout} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override { return kBlockBytes; }
  [[nodiscard]] bool satisfied() const override { return rows_ >= kMostRows; }

  void consume(const Block& block) override {
    count_ones_by_column(block.bytes, ones_);
    rows_ += block.bytes.size() / kRowBytes;
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    return {worst_place("in 64 bytes", 64), worst_place("in 1 KiB", kKiB),
            worst_place("in 16 KiB", kRowBytes)};
  }

  void fields(Archive& archive) override { archive(ones_, rows_); }

 private:
  static constexpr std::size_t kRowBytes = 16 * kKiB;
  static constexpr std::uint64_t kMostRows = std::numeric_limits<std::uint32_t>::max() / 2;
  static_assert(kBlockBytes % kRowBytes == 0, "skipped blocks must not move the places");

  [[nodiscard]] Statistic worst_place(std::string name, std::size_t period_bytes) const {
    const std::size_t words = period_bytes / layout_.word_bytes();
    const std::uint64_t flips = rows_ * (kRowBytes / period_bytes);
    CoinFlips worst{flips / 2, flips};
    std::size_t worst_word = 0;
    int worst_bit = 0;
    for (int bit = 0; bit < layout_.bits; ++bit) {
      const std::size_t position = layout_.lowest_bit() + bit;
      const std::uint32_t* columns = &ones_[position % 8 * kRowBytes + position / 8];
      for (std::size_t word = 0; word < words; ++word) {
        std::uint64_t heads = 0;
        for (std::size_t at = word * layout_.word_bytes(); at < kRowBytes; at += period_bytes)
          heads += columns[at];
        if (std::max(heads, flips - heads) <= std::max(worst.heads, flips - worst.heads)) continue;
        worst.heads = heads;
        worst_word = word;
        worst_bit = bit;
      }
    }
    return worst.worst_among(static_cast<double>(words) * layout_.bits, std::move(name),
                             fmt::format("bit {} of words {} n + {} is 1 in {:.6g}% of them",
                                         worst_bit, words, worst_word, 100 * worst.share()));
  }

  WordLayout layout_;
  std::vector<std::uint32_t> ones_ = std::vector<std::uint32_t>(8 * kRowBytes);
  std::uint64_t rows_ = 0;
};

}  // namespace rngscope::streaming
