#pragma once

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/kernels/bit_counts.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// The number of ones in units of the bit stream is binomial. With long units this is the block
/// frequency test; with a lag it looks at the Hamming distance between words.
class HammingWeights final : public FrequencyTest {
 public:
  struct Options {
    std::size_t unit_bytes = 8;
    std::size_t xor_lag = 0;  ///< If not 0, each word is first XORed with the one this far ahead.
  };
  static constexpr TestDescription kDescription{
      "hamming", "Ones in blocks of bits, and in the XOR of nearby words",
      "Bits within a block depend on each other, so sums of many coin flips have the wrong law."};

  HammingWeights(const Options& options, const WordLayout& layout)
      : FrequencyTest{"weights", binomial_law(8 * options.unit_bytes, 0.5), options.unit_bytes},
        unit_bytes_{options.unit_bytes},
        lag_bytes_{options.xor_lag * layout.word_bytes()} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return FrequencyTest::minimum_bytes() + lag_bytes_;
  }

  void consume(const Block& block) override {
    if (block.bytes.size() <= lag_bytes_) return;
    if (lag_bytes_ > 0) xor_at_lag(block.bytes, lag_bytes_, changes_);
    hamming_weights(lag_bytes_ > 0 ? changes_ : block.bytes, unit_bytes_, weights_);
    for (const std::uint16_t weight : weights_) ++counts_[weight];
  }

 private:
  std::size_t unit_bytes_;
  std::size_t lag_bytes_;
  std::vector<std::byte> changes_;
  std::vector<std::uint16_t> weights_;
};

}  // namespace rngscope::streaming
