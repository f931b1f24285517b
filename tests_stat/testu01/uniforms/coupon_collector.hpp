#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The number of draws until each integer below d has appeared, n times, against its exact law by
/// chi-square. A collector gives up after 61 draws. Needs a power of two d from 2 to 16 that the
/// first 30 bits decide. Knuth, The Art of Computer Programming, vol. 2, 3.3.2 E.
struct CouponCollector {
  std::size_t n = 0;
  int r = 0;
  std::uint32_t d = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
