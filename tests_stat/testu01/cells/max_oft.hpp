#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// n maxima of t uniforms, whose t-th powers are uniform: in d classes, and by Anderson-Darling.
/// Replications give the sum of the chi-squares, and the Anderson-Darling test of their own
/// Anderson-Darling p-values. Needs n >= 10 d, n >= 1000 sqrt(d), and classes that are wide beside
/// 2^(r - 30). Knuth, TAOCP 2, section 3.3.2 H.
struct MaxOft {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square", "AD"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
