#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// TestU01's sstring_Run: reads until n runs of ones have begun. The lengths of the runs of zeros
/// and of ones are geometric, which a chi-square tests, and the number of bits read is negative
/// binomial, or normal in the limit. It gives up, and fails, after twice the expected bits. Needs
/// 1000 <= n <= 2^48 and one replication. L'Ecuyer and Simard, ACM TOMS 33(4), 2007.
struct RunOfBits {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"runs", "bits"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
