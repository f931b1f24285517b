#pragma once

#include "rngscope/tests_stat/kernels/fields.hpp"
#include "rngscope/tests_stat/median_runs.hpp"
#include "rngscope/tests_stat/streaming/frequency_test.hpp"

namespace rngscope::streaming {

/// Ascending runs. The word that ends a run is dropped, which makes the lengths independent, with
/// P[length = k] = k / (k + 1)!. Ties, one pair in 2^32, are too rare to matter.
///
/// On input that is too short for G, the statistic is the number of runs above and below the middle
/// of the range, with its exact law.
class Runs final : public FrequencyTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "order", "Lengths of ascending runs",
      "Rises and falls come in the wrong lengths, which distorts trends, records and extremes."};

  Runs(Options /*none*/, const WordLayout& layout)
      : FrequencyTest{"run lengths", law(), 3 * layout.word_bytes()} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return FrequencyTest::minimum_bytes() * kFewestWords / kWordsForG;
  }

  void consume(const Block& block) override {
    extract_digits(block, high(32), values_);
    for (std::size_t i = 0; i < values_.size() && first_words_.count() < kWordsForG; ++i) {
      first_words_.add(values_[i] >> 31 != 0);
    }
    std::uint32_t length = length_;
    std::uint32_t previous = previous_;
    // The lengths of finished runs overwrite the values already read, without a branch.
    std::size_t finished = 0;
    for (const std::uint32_t value : values_) {
      const std::uint32_t goes_on = 0 - static_cast<std::uint32_t>(value > previous);
      values_[finished] = length;
      finished += goes_on + 1;
      length = (length + 1) & goes_on;
      previous = value & goes_on;
    }
    for (const std::uint32_t run : std::span{values_}.first(finished))
      ++counts_[std::min(run, kLongest)];
    length_ = length;
    previous_ = previous;
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    std::vector<Statistic> found = FrequencyTest::statistics();
    if (first_words_.count() < kWordsForG) found[0] = first_words_.statistic(found[0].name);
    return found;
  }

  void fields(Archive& archive) override { archive(counts_, length_, previous_, first_words_); }

 private:
  static constexpr std::uint32_t kLongest = 14;
  static constexpr std::uint64_t kFewestWords = 192;
  static constexpr std::uint64_t kWordsForG = 768;

  static std::vector<double> law() {
    std::vector<double> law(kLongest + 1);
    double at_least = 1;
    for (std::uint32_t k = 1; k <= kLongest; ++k) {
      at_least /= k;
      law[k] = k < kLongest ? at_least * k / (k + 1) : at_least;
    }
    return law;
  }

  std::vector<std::uint32_t> values_;
  std::uint32_t length_ = 0;
  std::uint32_t previous_ = 0;
  MedianRuns first_words_;
};

}  // namespace rngscope::streaming
