#pragma once

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Finite differences of high order, modulo 2^16. They are independent and uniform on a perfect
/// source, and nearly vanish on bits that follow a polynomial in n, as the low bits of arithmetic
/// modulo a power of two do at strides that are powers of two.
class Differences final : public FrequencyTest {
 public:
  struct Options {
    Field field = low(16);
    std::size_t stride = 1;
    int order = 1;
  };
  static constexpr TestDescription kDescription{
      "lattice", "High-order differences of words a fixed stride apart",
      "Draws a fixed stride apart follow a smooth rule, so grids and parallel slices of one "
      "stream are correlated."};

  Differences(const Options& options, const WordLayout& layout)
      : FrequencyTest{"leading byte of the difference", equal_classes(256), layout.word_bytes()},
        options_{options},
        lead_in_bytes_{options.stride * options.order * layout.word_bytes()} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return lead_in_bytes_ + FrequencyTest::minimum_bytes();
  }
  void consume(const Block& block) override {
    extract_digits(block, options_.field, values_);
    take_differences(options_.stride, options_.order, values_);
    const int shift = options_.field.bits - 8;
    for (const std::uint32_t difference : values_) ++counts_[difference >> shift & 255];
  }

 private:
  Options options_;
  std::uint64_t lead_in_bytes_;
  std::vector<std::uint32_t> values_;
};

}  // namespace rngscope::streaming
