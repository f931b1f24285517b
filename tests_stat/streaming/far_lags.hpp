#pragma once

#include "rngscope/tests_stat/streaming/echo_search.hpp"

namespace rngscope::streaming {

/// Correlation of each bit with itself, and of all bits together, at every lag up to 65,536.
///
/// It sums each bit's power spectrum over stretches of 2^18 words, so its share should come in runs
/// of 8 blocks. At the longest lag a quarter of the pairs wrap round, and are lost to the search.
class FarLags final : public EchoSearch {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "correlation", "Agreement of each bit with itself at every lag up to 65,536",
      "Bits of one draw help to predict bits of another, so draws are not independent."};

  FarLags(const Options& options, const WordLayout& layout);

 private:
  void add_term(std::span<const std::byte> words, const Half& half,
                std::span<SpectrumCell> cells) const override;
  void propose(std::span<const Half> halves, Gain gain, EchoShortlist& single,
               EchoShortlist& pooled) const override;
};

}  // namespace rngscope::streaming
