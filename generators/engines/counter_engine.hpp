#pragma once

#include <array>
#include <bit>

#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope {

/// A 128-bit block counter as four words, the least significant first.
using BlockCounter = std::array<std::uint32_t, 4>;

/// The blocks of a keyed function at consecutive values of a 128-bit counter. The cipher has
/// kBlockWords, and blocks(counter, output), which fills the output with whole blocks and is never
/// asked to carry out of the counter's first word.
template <class Cipher>
class CounterEngine {
 public:
  CounterEngine(Cipher cipher, std::span<const std::uint64_t> counter) : cipher_{cipher} {
    for (std::size_t i = counter.size(); i-- > 0;) counter_ = counter_ << 32 | counter[i];
  }

  [[nodiscard]] static Range range() { return Range::of_bits(32); }

  template <class Word>
  void fill(std::span<Word> values) {
    std::array<std::uint32_t, 2048> buffer;
    fill_from_blocks(values, [&](std::size_t most) {
      const std::uint64_t before_carry = low_mask(32) + 1 - static_cast<std::uint32_t>(counter_);
      const std::size_t blocks =
          std::min({(used_ + most + kWords - 1) / kWords, buffer.size() / kWords, before_carry});
      const auto words = std::span{buffer}.first(blocks * kWords);
      cipher_.blocks(counter_words(), words);
      const auto fresh = words.subspan(used_, std::min(most, words.size() - used_));
      jump({0, fresh.size()});
      return fresh;
    });
  }

  [[nodiscard]] static ExactAlgebra algebra() { return {CounterAlgebra{128 + kWordsLog2}}; }

  /// The counter's last word numbers the stream, and the one before it the substream.
  [[nodiscard]] static StreamPlan stream_plan() {
    return {128 + kWordsLog2, {96 + kWordsLog2, 64 + kWordsLog2}};
  }
  struct Jump {
    UInt128 blocks;
    std::size_t words;
  };
  [[nodiscard]] static Jump prepare_jump(const BigInt& distance) {
    return {to_uint128(distance >> kWordsLog2), distance.get_ui() % kWords};
  }
  void jump(const Jump& distance) {
    used_ += distance.words;
    counter_ += distance.blocks + used_ / kWords;
    used_ %= kWords;
  }

 private:
  static constexpr std::size_t kWords = Cipher::kBlockWords;
  static constexpr unsigned kWordsLog2 = std::countr_zero(kWords);

  [[nodiscard]] BlockCounter counter_words() const {
    BlockCounter words{};
    for (std::size_t i = 0; i < words.size(); ++i) {
      words[i] = static_cast<std::uint32_t>(counter_ >> 32 * i);
    }
    return words;
  }

  Cipher cipher_;
  UInt128 counter_ = 0;
  std::size_t used_ = 0;  ///< Words of the counter's block that are already output.
};

}  // namespace rngscope
