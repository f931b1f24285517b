#include "rngscope/tests_stat/testu01/uniforms/uniform_sum_law.hpp"

#include <algorithm>
#include <utility>

namespace rngscope::testu01 {

UniformSumLaw::UniformSumLaw(std::size_t terms) {
  while (pieces_.size() <= terms) add_term();
}

void UniformSumLaw::add_term() {
  // The new function at x is the integral of the old from x - 1 to x: the start of one piece, and
  // the rest of the piece before.
  const std::size_t terms = pieces_.size();
  std::vector<std::vector<double>> next(terms + 1, std::vector<double>(terms + 1));
  for (std::size_t piece = 0; piece < terms; ++piece) {
    for (std::size_t power = 1; power <= terms; ++power) {
      const double integrated = pieces_[piece][power - 1] / static_cast<double>(power);
      next[piece][power] += integrated;
      if (piece + 1 == terms) continue;
      next[piece + 1][0] += integrated;
      next[piece + 1][power] -= integrated;
    }
  }
  next[terms][0] = 1;
  pieces_ = std::move(next);
}

double UniformSumLaw::at_most(double x) const {
  const std::size_t whole = std::min(static_cast<std::size_t>(x), pieces_.size() - 1);
  const double fraction = x - static_cast<double>(whole);
  const std::vector<double>& piece = pieces_[whole];
  double sum = 0;
  for (std::size_t power = piece.size(); power-- > 0;) sum = sum * fraction + piece[power];
  return std::clamp(sum, 0.0, 1.0);
}

}  // namespace rngscope::testu01
