#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The greatest common divisors of n pairs of s-bit integers, against P[j] = 6 / (pi j)^2 by
/// chi-square. A pair that holds a 0 is drawn again, and a source that keeps giving them fails. The
/// law is a limit, so it needs s >= 12 and at most 2^(1.3 s) pairs in all; also n >= 1000 and
/// r + s <= 30. Marsaglia and Tsang, Some difficult-to-pass tests of randomness, 2002.
struct GCD {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
