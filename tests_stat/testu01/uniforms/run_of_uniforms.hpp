#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// TestU01's Run: the runs up, or down, of lengths 1 to 5 and 6 or more among n values. A quadratic
/// form in their counts is chi-square on 6 degrees of freedom. A tie continues a run, which
/// TestU01's means ignore; the judged means are exact for the bits that r leaves. Needs n >= 4000
/// and r <= 18. Levene and Wolfowitz, 1944; Knuth, The Art of Computer Programming, vol. 2, 3.3.2
/// G.
struct RunOfUniforms {
  std::size_t n = 0;
  int r = 0;
  bool up = true;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const { return static_cast<double>(replications * n); }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
