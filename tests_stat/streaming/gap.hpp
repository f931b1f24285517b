#pragma once

#include <cmath>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Knuth's gap test: the number of words between visits of a field to 0 is geometric.
class Gap final : public FrequencyTest {
 public:
  using Options = Field;
  static constexpr TestDescription kDescription{
      "gap", "Waiting times between visits to a small interval",
      "Rare events come at the wrong intervals, which distorts waiting times and failure rates."};

  Gap(Field field, const WordLayout& layout)
      : FrequencyTest{"gap lengths",
                      geometric_law(std::ldexp(1.0, -field.bits), std::size_t{24} << field.bits),
                      layout.word_bytes() << field.bits},
        field_{field} {}

  void consume(const Block& block) override {
    extract_digits(block, field_, digits_);
    // The positions of the visits overwrite the digits already read, without a branch.
    std::size_t visits = 0;
    for (std::uint32_t i = 0; i < digits_.size(); ++i) {
      const bool visit = digits_[i] == 0;
      digits_[visits] = i;
      visits += visit ? 1 : 0;
    }
    for (const std::uint32_t at : std::span{digits_}.first(visits)) {
      ++counts_[std::min<std::uint64_t>(words_ + at - gap_start_, counts_.size() - 1)];
      gap_start_ = words_ + at + 1;
    }
    words_ += digits_.size();
  }

  void fields(Archive& archive) override { archive(counts_, words_, gap_start_); }

 private:
  Field field_;
  std::vector<std::uint32_t> digits_;
  std::uint64_t words_ = 0;
  std::uint64_t gap_start_ = 0;
};

}  // namespace rngscope::streaming
