#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The most leading bits in which two of n points agree in all t coordinates, over all
/// replications. A pair agrees in y bits with probability 2^(-t y), and pairs are as good as
/// independent. TestU01's p-value is P[Y > y]; the judged tails both include y.
///
/// Needs 2 <= t <= 4 and n >= 1000. L'Ecuyer and Simard, ACM TOMS 33(4), 2007.
struct ClosePairsBitMatch {
  std::size_t n = 0;
  int r = 0;
  int t = 2;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"matching bits"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n) * t; }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
