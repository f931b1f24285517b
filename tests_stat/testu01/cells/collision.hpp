#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How many of n points fall in an occupied one of d^t cells. Poisson. Needs d a power of 2,
/// 256 n <= d^t <= 2^64, r + log2(d) <= 30, and n > 100000 or N > 1. Knuth, TAOCP 2, section 3.3.2
/// I.
struct Collision {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"collisions"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
