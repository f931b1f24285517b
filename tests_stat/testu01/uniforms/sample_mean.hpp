#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// Each replication is one sum of n uniforms. The sums are compared with their exact law by
/// Anderson-Darling. Needs n from 2 to 40, two replications or more, and an r that leaves the
/// values as good as continuous. Stephens, 1966.
struct SampleMean {
  std::size_t n = 0;
  int r = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"AD"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
