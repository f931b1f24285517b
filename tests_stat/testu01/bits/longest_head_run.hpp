#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The longest run of ones in each of n blocks of L bits, by chi-square, and the longest in all of
/// them joined. TestU01 takes the limit law P[longest < y] = exp(-bits / 2^(y + 1)); the exact one
/// is judged. L is rounded down to a multiple of s. Needs L >= 1000, n >= 100 and one replication.
/// Földes (1979); Gordon, Schilling and Waterman (1986).
struct LongestHeadRun {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t L = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square", "longest run"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
