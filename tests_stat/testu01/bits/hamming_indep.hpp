#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The Hamming weights of n pairs of successive blocks of L bits, by chi-square against independent
/// binomials. Each block starts on a new word. TestU01's d is 0. Needs s <= L <= 4096, n >= 200 and
/// n >= 20 L. L'Ecuyer and Simard, ACM TOMS 25(3), 1999.
struct HammingIndep {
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
