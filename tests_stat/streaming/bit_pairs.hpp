#pragma once

#include "rngscope/tests_stat/streaming/echo_search.hpp"

namespace rngscope::streaming {

/// Correlation of any two different bits, and of a word with a rotated word, at lags up to 256.
///
/// It sums the cross-spectrum of each pair of bits over stretches of 1024 words. At the longest lag
/// a quarter of the pairs wrap round, and are lost to the search.
class BitPairs final : public EchoSearch {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "correlation", "Agreement between any two bits at every lag up to 256",
      "Some bits help to predict others, in the same draw or a later one."};

  BitPairs(const Options& options, const WordLayout& layout);

 private:
  void add_term(std::span<const std::byte> words, const Half& half,
                std::span<SpectrumCell> cells) const override;
  void propose(std::span<const Half> halves, Gain gain, EchoShortlist& single,
               EchoShortlist& pooled) const override;
};

}  // namespace rngscope::streaming
