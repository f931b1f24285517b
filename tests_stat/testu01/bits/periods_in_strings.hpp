#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The sets of periods of n strings of s bits, one a word, by chi-square against the exact number
/// of strings that have each set. Needs s >= 2, r + s <= 31 and n >= 200. Guibas and Odlyzko,
/// Journal of Combinatorial Theory A 30, 1981.
struct PeriodsInStrings {
  std::size_t n = 0;
  int r = 0;
  int s = 0;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"chi-square"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
