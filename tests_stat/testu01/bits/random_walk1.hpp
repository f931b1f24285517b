#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// n walks of L steps, one a bit: their steps up (H), maximum (M), time above zero (J), returns to
/// zero (R) and changes of sign (C), each by chi-square against its exact law. Each walk starts on
/// a new word. L stands for TestU01's L0 = L1. Needs an even L from 4 to 32766, and n >= 200.
/// Feller, An Introduction to Probability Theory and Its Applications, volume 1, chapter III.
struct RandomWalk1 {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t L = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"H", "M", "J", "R", "C"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
