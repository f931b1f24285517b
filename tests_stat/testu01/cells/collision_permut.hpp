#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How many of n groups of t uniforms repeat the ordering of an earlier group. Poisson. Needs
/// t <= 16, 256 n <= t!, n > 100000 or N > 1, and an r that leaves ties rare. Knuth, TAOCP 2,
/// sections 3.3.2 F and I.
struct CollisionPermut {
  std::size_t n = 0;
  int r = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"collisions"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
