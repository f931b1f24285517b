#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The counts of the t! orderings of n groups of t uniforms. Chi-square on t! - 1 degrees of
/// freedom. Needs t <= 11, n >= 8 t!, n >= 1000 sqrt(t!), N = 1, and an r that leaves ties rare.
/// Knuth, TAOCP 2, section 3.3.2 F.
struct Permutation {
  std::size_t n = 0;
  int r = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
