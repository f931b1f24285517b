#pragma once

#include "rngscope/tests_stat/testu01/measurement.hpp"
#include "rngscope/tests_stat/testu01/word_stream.hpp"

namespace rngscope::testu01 {

/// The number of phrases into which Lempel and Ziv's compression of 1978 cuts 2^k bits, summed over
/// the replications. It is taken as normal: the skewness of a sum of W phrases is about -4/sqrt(W),
/// or -0.001 in Crush. TestU01's moments come from a simulation; the judged ones are those of the
/// path length of a digital search tree.
///
/// Needs 14 <= k <= 28. Ziv and Lempel, IEEE Transactions on Information Theory 24(5), 1978;
/// Kirschenhofer, Prodinger and Szpankowski, SIAM Journal on Computing 23(3), 1994.
struct LempelZiv {
  int k = 0;
  int r = 0;
  int s = 30;
  std::size_t replications = 1;

  [[nodiscard]] static StatisticNames statistics() { return {"phrases"}; }
  [[nodiscard]] double words() const {
    return static_cast<double>(replications * words_for(std::size_t{1} << k, s));
  }
  void check() const;
  [[nodiscard]] Measurements run(WordStream& stream) const;
};

}  // namespace rngscope::testu01
