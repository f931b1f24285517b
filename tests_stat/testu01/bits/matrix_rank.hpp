#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The ranks over GF(2) of n matrices of L rows and k columns, by chi-square against their exact
/// law. Each row starts on a new word. A sample too small for the chi-square law is judged by the
/// multinomial law of its counts. Needs L = k.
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
