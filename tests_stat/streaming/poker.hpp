#pragma once

#include <bit>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// The number of distinct values in a hand of 2^bits digits, each of `bits` <= 6 bits.
class Poker final : public FrequencyTest {
 public:
  using Options = Field;
  static constexpr TestDescription kDescription{
      "combinatorial", "Distinct values in hands of small digits",
      "Small integers repeat too much or too little, which biases sampling and hashing."};

  Poker(Field field, const WordLayout& layout)
      : FrequencyTest{"distinct values", distinct_values_law(1U << field.bits, 1U << field.bits),
                      layout.word_bytes() << field.bits},
        field_{field} {}

  void consume(const Block& block) override {
    extract_digits(block, field_, digits_);
    const std::size_t hand = std::size_t{1} << field_.bits;
    for (std::size_t start = 0; start + hand <= digits_.size(); start += hand) {
      std::uint64_t seen = 0;
      for (std::size_t i = 0; i < hand; ++i) seen |= std::uint64_t{1} << digits_[start + i];
      ++counts_[std::popcount(seen)];
    }
  }

 private:
  Field field_;
  std::vector<std::uint32_t> digits_;
};

}  // namespace rngscope::streaming
