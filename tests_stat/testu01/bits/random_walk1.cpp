#include "rngscope/tests_stat/testu01/bits/random_walk1.hpp"

#include <array>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// The discrete arcsine law: P[J = 2k] = u(2k) u(length - 2k), with u(m) = P[S_m = 0].
std::vector<double> time_above_law(std::size_t length) {
  const std::size_t half = length / 2;
  std::vector<double> at_zero(half + 1, 1);
  for (std::size_t k = 1; k <= half; ++k)
    at_zero[k] = at_zero[k - 1] * (1 - 0.5 / static_cast<double>(k));
  std::vector<double> law(half + 1);
  for (std::size_t k = 0; k <= half; ++k) law[k] = at_zero[k] * at_zero[half - k];
  return law;
}

/// P[C = k] = 2 P[S_(length - 1) = 2k + 1].
std::vector<double> crossings_law(std::size_t length) {
  const std::vector<double> ups = binomial_law(length - 1, 0.5);
  std::vector<double> law(length / 2);
  for (std::size_t k = 0; k < law.size(); ++k) law[k] = 2 * ups[length / 2 + k];
  return law;
}

}  // namespace

double RandomWalk1::words() const {
  return static_cast<double>(replications * n * words_for(L, s));
}

void RandomWalk1::check() const {
  require_bits_of_a_word("RandomWalk1", r, s, replications);
  require(L % 2 == 0 && L >= 4 && L <= 32766, "RandomWalk1", "an even L from 4 to 32766");
  require(n >= 200, "RandomWalk1", "n >= 200");
}

Measurements RandomWalk1::run(WordStream& stream) const {
  check();
  const std::array laws{binomial_law(L, 0.5), walk_maximum_law(L), time_above_law(L),
                        walk_returns_law(L), crossings_law(L)};
  const BitStrings walks{r, s, L};
  std::array<std::vector<ClassFit>, laws.size()> fits;
  for (std::size_t replication = 0; replication < replications; ++replication) {
    const std::vector<std::uint64_t> counts =
        count_classes(stream, {n, walks.words_each()}, laws.size() * (L + 1),
                      [&](const Chunk& chunk, std::span<std::uint64_t> own) {
                        count_walk_statistics(chunk.words, walks, own);
                      });
    for (std::size_t i = 0; i < laws.size(); ++i) {
      fits[i].push_back(
          fit_classes(std::span{counts}.subspan(i * (L + 1), laws[i].size()), laws[i]));
    }
  }
  return {sum_of(fits[0]), sum_of(fits[1]), sum_of(fits[2]), sum_of(fits[3]), sum_of(fits[4])};
}

}  // namespace rngscope::testu01
