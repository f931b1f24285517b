#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The lengths of n gaps between visits to [alpha, beta), against the geometric law by chi-square.
/// Needs an interval that the first 30 bits decide, of a length from 64 / n to 1/2. A gap of n
/// values, or gaps that average twice their mean, end the test as a failure.
/// Knuth, The Art of Computer Programming, vol. 2, 3.3.2 C.
struct Gap {
  std::size_t n = 0;
  int r = 0;
  double alpha = 0;
  double beta = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
