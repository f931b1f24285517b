#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How many of the n overlapping t-tuples on a circle of n integers below d fall in an occupied
/// one of the d^t cells. TestU01 takes this to be Poisson, but one collision leads to another 1
/// time in d, so it is judged as Polya-Aeppli, whose variance is (d + 1) / (d - 1) times as large.
/// Needs d a power of 2, 256 n <= d^t <= 2^64 and r + log2(d) <= 30. L'Ecuyer, Simard and
/// Wegenkittl, SIAM J. Sci. Comput. 24(2), 2002.
struct CollisionOver {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"collisions"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
