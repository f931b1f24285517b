#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The power of n = 2^k bits, as +1 and -1, at each of the frequencies 1 to n / 4, summed over the
/// replications, and an Anderson-Darling test of the n / 4 sums.
///
/// TestU01 takes the sums as independent normals. They are gamma variables, and since the whole
/// spectrum has a fixed power, their mean has half the variance. The judged test allows for both.
///
/// Needs 10 <= k <= 16 and N >= 64, both even. Erdmann, MSc thesis, University of London, 1992.
struct Fourier3 {
  int k = 0;
  int r = 0;
  int s = 30;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"AD"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
