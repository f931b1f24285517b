#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The correlation of the Hamming weights of each of n blocks of L bits and the next, which is
/// normal in the limit. Each block starts on a new word. Needs s <= L <= 32767 and n >= 10000.
/// L'Ecuyer and Simard, ACM TOMS 25(3), 1999.
struct HammingCorr {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t L = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"correlation"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
