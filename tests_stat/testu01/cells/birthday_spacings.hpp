#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// Repeats among the spacings of n points in d^t cells. Poisson with mean n^3 / (4 d^t). Needs d a
/// power of 2, d^t <= 2^64, 8 N mean <= d^(t/4), and r + log2(d) <= 30 unless d = 2^31 and t = 2,
/// where a 30-bit source is judged by its own mean. A point's first coordinate is its leading digit
/// (TestU01's p = 1). L'Ecuyer and Simard, Math. Comput. Simul. 55, 2001.
struct BirthdaySpacings {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"repeated spacings"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
