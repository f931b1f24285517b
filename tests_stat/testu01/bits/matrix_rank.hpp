#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The ranks over GF(2) of n matrices of L rows and k columns, by chi-square against their exact
/// law. Each row starts on a new word. Up to 200 matrices are judged by the multinomial law of
/// their counts. Needs 3 <= L = k <= 8192 and n >= 40, or n > 200 for several replications.
/// Marsaglia and Tsay, Linear Algebra and its Applications 67, 1985.
struct MatrixRank {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t L = 0;
  std::size_t k = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
