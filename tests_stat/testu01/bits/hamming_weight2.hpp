#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The sum of the squared standard scores of the Hamming weights of n / L blocks of L bits, which
/// is chi-square on n / L degrees of freedom in the limit. Each block starts on a new word. Needs
/// 1000 <= L <= 2^24 and L <= n. The frequency test within a block of NIST SP 800-22.
struct HammingWeight2 {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t L = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
