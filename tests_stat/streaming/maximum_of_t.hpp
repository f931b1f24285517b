#pragma once

#include <cmath>

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// The largest of t uniforms, raised to the power t, is uniform.
class MaximumOfT final : public FrequencyTest {
 public:
  struct Options {
    int log2_t = 3;
  };
  static constexpr TestDescription kDescription{
      "order", "The largest of t successive words",
      "Maxima of several draws have the wrong law, which distorts extremes and completion times."};

  MaximumOfT(const Options& options, const WordLayout& layout)
      : FrequencyTest{"maxima", equal_classes(kClasses), layout.word_bytes() << options.log2_t},
        log2_t_{options.log2_t} {}

  void consume(const Block& block) override {
    extract_digits(block, high(32), values_);
    const std::size_t t = std::size_t{1} << log2_t_;
    for (std::size_t start = 0; start + t <= values_.size(); start += t) {
      std::uint32_t largest = 0;
      for (std::size_t i = 0; i < t; ++i) largest = std::max(largest, values_[start + i]);
      double power = (largest + 0.5) * 0x1p-32;
      for (int i = 0; i < log2_t_; ++i) power *= power;
      ++counts_[static_cast<std::size_t>(power * kClasses)];
    }
  }

 private:
  static constexpr std::size_t kClasses = 256;
  int log2_t_;
  std::vector<std::uint32_t> values_;
};

}  // namespace rngscope::streaming
