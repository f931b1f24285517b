#pragma once

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// The 720 orderings of six successive words, in non-overlapping groups, are equally likely.
class Permutation final : public FrequencyTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "order", "Relative order of six successive words",
      "Some orderings of successive draws are favoured, which biases shuffles and rankings."};

  Permutation(Options /*none*/, const WordLayout& layout)
      : FrequencyTest{"orderings", equal_classes(720), kGroup * layout.word_bytes()} {}

  void consume(const Block& block) override {
    extract_digits(block, high(32), values_);
    for (std::size_t start = 0; start + kGroup <= values_.size(); start += kGroup) {
      const std::uint32_t* group = &values_[start];
      std::size_t lehmer_code = 0;
      for (std::size_t i = 1; i < kGroup; ++i) {
        lehmer_code *= i + 1;
        for (std::size_t j = 0; j < i; ++j) lehmer_code += group[j] < group[i] ? 1 : 0;
      }
      ++counts_[lehmer_code];
    }
  }

 private:
  static constexpr std::size_t kGroup = 6;
  std::vector<std::uint32_t> values_;
};

}  // namespace rngscope::streaming
