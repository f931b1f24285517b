#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// n products of t uniforms, against their exact law by Anderson-Darling. As in TestU01, the
/// statistic is that test's p-value, so a bad fit gives p near 1; of several replications, it is
/// the Anderson-Darling distance of their p-values from the uniform law. Needs n >= 1000, t from 1
/// to 30, and an r that leaves the values as good as continuous. TestU01's guide,
/// svaria_SampleProd.
struct SampleProd {
  std::size_t n = 0;
  int r = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"AD"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
