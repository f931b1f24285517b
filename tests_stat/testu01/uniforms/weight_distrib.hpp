#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How many of k uniforms fall in [alpha, beta), n times, against the binomial law by chi-square.
/// Needs k from 1 to 65536 and an interval that the first 30 bits decide.
/// Matsumoto and Kurita, Twisted GFSR generators II, ACM TOMACS 4(3), 1994.
struct WeightDistrib {
  std::size_t n = 0;
  int r = 0;
  std::size_t k = 0;
  double alpha = 0;
  double beta = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * k); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
