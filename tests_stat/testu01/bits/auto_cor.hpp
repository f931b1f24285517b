#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How many of n - d bits, rounded down to a multiple of s, differ from the bit at lag d. Binomial,
/// which is judged, or normal in the limit. Needs 1 <= d <= 1024, n >= 2 d and n >= 64.
/// Erdmann, Empirical Tests of Binary Keystreams, 1992.
struct AutoCor {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  int d = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"correlation"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
