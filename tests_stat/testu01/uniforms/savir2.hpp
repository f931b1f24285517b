#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// An integer is drawn from 1 to m, the next from 1 to that one, and so on. The t-th, n times, is
/// compared with its exact law by chi-square. Needs m from 2 to 2^20, t from log2(m) to 40, and an
/// r that leaves the values as good as continuous. Marsaglia's modified Savir test, 1985.
struct Savir2 {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t m = 0;
  std::size_t t = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * t); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
