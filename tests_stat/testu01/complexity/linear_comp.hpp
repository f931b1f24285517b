#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// How the linear complexity of n bits grows as they are read: the number of its jumps, which
/// TestU01 takes as normal, and a chi-square test that their sizes are geometric.
///
/// The complexity stops at each value up to n / 2 independently with probability 1/2, so the number
/// of such stops is judged, by its exact binomial law.
///
/// Needs 2000 <= n <= 2^20 and N = 1. Carter, PhD thesis, University of London, 1989.
struct LinearComp {
  std::size_t n = 0;
  int r = 0;
  int s = 1;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"number of jumps", "jump sizes"}; }
  [[nodiscard]] double words() const {
    const std::size_t whole_words = n / static_cast<std::size_t>(s);
    return static_cast<double>(whole_words);
  }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
