#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// Maurer's universal test: after Q blocks of L bits, the mean over K more of log2 of the distance
/// back to the same block. It is normal, with Coron and Naccache's variance. A block takes whole
/// words if L >= s; otherwise a word gives s / L blocks, the lowest first.
///
/// Needs 6 <= L <= 16, Q >= 10 * 2^L, K >= 33 * 2^L and Q + K < 2^31. If s > L, L divides s, and
/// s / L divides Q and K. Maurer, Journal of Cryptology 5(2), 1992; Coron and Naccache, SAC 1998.
struct AppearanceSpacings {
  std::size_t Q = 0;
  std::size_t K = 0;
  int r = 0;
  int s = 30;
  int L = 15;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"mean log spacing"}; }
  [[nodiscard]] double words() const;
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
