#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The number of distinct values in each of n hands of k integers below d, against its exact law by
/// chi-square. Needs k from 2 to 127, and a power of two d from 2 to 64 that the first 30 bits
/// decide. Knuth, The Art of Computer Programming, vol. 2, 3.3.2 D.
struct SimpPoker {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t k = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n * k); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
