#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The sum of u[i] u[i + k] - 1/4 over n values, which is normal. TestU01 takes a variance of 1/12
/// a term; the judged one is the true 13/144. Needs k from 1 to 1024, n >= 1000 k, and an r that
/// leaves the values as good as continuous. Fishman, Principles of Discrete Event Simulation, 1978.
struct SampleCorr {
  std::size_t n = 0;
  int r = 0;
  std::size_t k = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"correlation"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
