#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The counts of the n overlapping t-tuples on a circle of n integers below d. Pearson's statistic,
/// less that of the (t - 1)-tuples, is chi-square on d^t - d^(t-1) degrees of freedom. Needs d a
/// power of 2, r + log2(d) <= 30, d^t <= 2^26, n >= 8 d^t, n >= 1000 d^(t/2) and N = 1. Good, Proc.
/// Cambridge Philos. Soc. 49, 1953.
struct SerialOver {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
