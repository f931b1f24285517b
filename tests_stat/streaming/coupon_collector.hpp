#pragma once

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// The number of digits, each of `bits` <= 6 bits, until every value has appeared.
class CouponCollector final : public FrequencyTest {
 public:
  using Options = Field;
  static constexpr TestDescription kDescription{
      "combinatorial", "Draws until every small digit has appeared",
      "Covering a set takes too long or too short a time, which biases searches and sampling."};

  CouponCollector(Field field, const WordLayout& layout)
      : FrequencyTest{"collection times", coupon_collector_law(1U << field.bits, 20U << field.bits),
                      5 * layout.word_bytes() << field.bits},
        field_{field} {}

  void consume(const Block& block) override {
    extract_digits(block, field_, digits_);
    const std::uint64_t complete = low_mask(1 << field_.bits);
    const std::size_t longest = counts_.size() - 1;
    std::uint64_t seen = seen_;
    std::size_t draws = draws_;
    for (const std::uint32_t digit : digits_) {
      seen |= std::uint64_t{1} << digit;
      if (++draws < longest && seen != complete) continue;
      ++counts_[draws];
      seen = draws = 0;
    }
    seen_ = seen;
    draws_ = draws;
  }

  void fields(Archive& archive) override { archive(counts_, seen_, draws_); }

 private:
  Field field_;
  std::vector<std::uint32_t> digits_;
  std::uint64_t seen_ = 0;
  std::size_t draws_ = 0;
};

}  // namespace rngscope::streaming
