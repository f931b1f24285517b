#include "rngscope/tests_stat/testu01/uniforms/simp_poker.hpp"

#include <bit>

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {

void SimpPoker::check() const {
  require_exact_integers("SimpPoker", r, d, 64);
  require(k >= 2 && k <= 127, "SimpPoker", "2 <= k <= 127");
  require(n >= 1 && replications >= 1, "SimpPoker", "n >= 1 and N >= 1");
}

Measurements SimpPoker::run(WordStream& stream) const {
  check();
  const std::vector<double> law = distinct_values_law(d, k);
  const auto count = [&](const Chunk& chunk, std::span<std::uint64_t> counts) {
    count_poker_hands(chunk.words, k, r, std::countr_zero(d), counts);
  };
  return {sum_of(replicate(replications, [&] {
    return fit_classes(count_classes(stream, {n, k}, law.size(), count), law);
  }))};
}

}  // namespace rngscope::testu01
