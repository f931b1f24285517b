#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The distances between n points of the t-dimensional torus, in the sup norm (TestU01's p = 0).
/// The mean number of pairs within a distance turns each pair into a jump of a Poisson process of
/// rate 1, and each wait between jumps into a uniform. Anderson-Darling tests then take:
/// - NP: the first wait of each replication;
/// - mNP: the p-values of the same test on the first m waits of each replication;
/// - mNP1: all those waits together;
/// - mNP2: the times of all jumps before m, whose number, NJumps, is Poisson with mean N m;
/// - mNP2S: those times after Durbin's transformation of their spacings.
///
/// Words lie on a grid, where distances tie or vanish. What is judged spreads each jump over the
/// time that its distance stands for, which makes the process Poisson again.
///
/// Needs 2 <= t <= 16, N >= 2, m >= 8, N m >= 60 and n >= 4 m^2, and that close pairs be within a
/// quarter of the torus, yet told apart by 30 - r bits. L'Ecuyer, Cordeau and Simard, Operations
/// Research 48(2), 2000.
struct ClosePairs {
  std::size_t n = 0;
  int r = 0;
  int t = 2;
  std::size_t m = 30;
  bool with_spacings = true;  ///< Whether mNP2S is reported.
  std::size_t replications = 1;

  [[nodiscard]] StatisticNames statistics() const;
  [[nodiscard]] double words() const { return static_cast<double>(replications * n) * t; }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
