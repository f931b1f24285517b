#pragma once

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "rngscope/tests_stat/streaming_test.hpp"

namespace rngscope::streaming {

/// Words equal to the last one that had the same leading 12 bits, so at distances up to a few
/// thousand: as when an entry of a buffer is now and then not refilled.
///
/// Null law: exactly binomial, since the other bits match with probability 2^(12 - bits) whatever
///           came before; both tails count.
class RecentRepeats final : public StreamingTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "collision", "Words that repeat one among the last few thousand",
      "Some draws are copies of a recent one, as when part of a buffer is not refilled."};

  RecentRepeats(Options /*none*/, const WordLayout& layout) : layout_{layout} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return last_.size() * layout_.word_bytes();
  }

  void consume(const Block& block) override {
    repeats_ += layout_.width == 32 ? count_repeats(WordView<std::uint32_t>{block.bytes})
                                    : count_repeats(WordView<std::uint64_t>{block.bytes});
    words_ += block.words();
  }

  [[nodiscard]] std::vector<Statistic> statistics() override {
    const double chance = std::ldexp(1.0, kLeadingBits - layout_.bits);
    return {{"repeats", static_cast<double>(repeats_), binomial_tails(repeats_, words_, chance),
             fmt::format("{} repeats of a recent word, against {:.3g} expected", repeats_,
                         chance * static_cast<double>(words_))}};
  }

  void fields(Archive& archive) override { archive(last_, repeats_, words_); }

 private:
  static constexpr int kLeadingBits = 12;

  template <class Word>
  std::uint64_t count_repeats(WordView<Word> words) {
    constexpr int kOtherBits = 8 * sizeof(Word) - kLeadingBits;
    const std::uint64_t compared = low_mask(kOtherBits) & ~low_mask(layout_.lowest_bit());
    std::uint64_t* const last = last_.data();
    std::uint64_t repeats = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::uint64_t word = words[i];
      repeats += std::exchange(last[word >> kOtherBits], word & compared) == (word & compared);
    }
    return repeats;
  }

  WordLayout layout_;
  std::vector<std::uint64_t> last_ = std::vector<std::uint64_t>(1 << kLeadingBits);
  std::uint64_t repeats_ = 0;
  std::uint64_t words_ = 0;
};

}  // namespace rngscope::streaming
