#include "rngscope/tests_stat/testu01/uniforms/weight_distrib.hpp"

#include "rngscope/analysis/probability/combinatorial.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {

void WeightDistrib::check() const {
  require_exact_interval("WeightDistrib", r, alpha, beta);
  require(k >= 1 && k <= 65536, "WeightDistrib", "1 <= k <= 65536");
  require(n >= 1 && replications >= 1, "WeightDistrib", "n >= 1 and N >= 1");
}

Measurements WeightDistrib::run(WordStream& stream) const {
  check();
  const std::vector<double> law = binomial_law(k, beta - alpha);
  const auto count = [&](const Chunk& chunk, std::span<std::uint64_t> counts) {
    count_group_weights(chunk.words, k, {r, alpha, beta}, counts);
  };
  return {sum_of(replicate(replications, [&] {
    return fit_classes(count_classes(stream, {n, k}, law.size(), count), law);
  }))};
}

}  // namespace rngscope::testu01
