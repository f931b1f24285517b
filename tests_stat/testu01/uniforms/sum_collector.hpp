#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The number of uniforms that it takes for their sum to pass g, n times, against its exact law by
/// chi-square. Needs g from 1 to 10, and an r that leaves the values as good as continuous. A sum
/// that has not passed g after 128 values ends the test as a failure. Ugrin-Sparac, 1991.
struct SumCollector {
  std::size_t n = 0;
  int r = 0;
  double g = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
