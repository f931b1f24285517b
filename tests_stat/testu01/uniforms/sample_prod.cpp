#include "rngscope/tests_stat/testu01/uniforms/sample_prod.hpp"

#include <cmath>
#include <utility>

#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {

void SampleProd::check() const {
  require(t >= 1 && t <= 30, "SampleProd", "1 <= t <= 30");
  require(n >= kMinEdfSample && replications >= 1, "SampleProd", "n >= 1000 and N >= 1");
  // Stricter than require_fine_grid, since a logarithm feels the grid more than a value does.
  require(r >= 0 && r < kLeastSourceBits && std::ldexp(words(), 2 * r) <= 0x1p44, "SampleProd",
          "r >= 0 and at most 2^(44 - 2r) values");
}

Measurements SampleProd::run(WordStream& stream) const {
  check();
  std::vector<double> places(n);
  const Measurements fits = replicate(replications, [&] {
    for_each_chunk(stream, {n, t}, [&](const Chunk& chunk) {
      place_products(chunk.words, r, t, std::span{places}.subspan(chunk.first_item, chunk.items));
    });
    return uniformity_of(places);
  });
  if (replications == 1) {
    Measurement fit = fits.front();
    fit.statistic.value = std::exchange(fit.p, 1 - fit.p);
    if (!fit.statistic.one_sided) {
      std::swap(fit.statistic.tails->log_lower, fit.statistic.tails->log_upper);
    }
    return {fit};
  }
  // TestU01's p-values are approximate, so the verdict rests on the exact ones.
  std::vector<double> published;
  std::vector<double> exact;
  for (const Measurement& fit : fits) {
    published.push_back(fit.p);
    exact.push_back(std::exp(fit.statistic.tails->log_upper));
  }
  Measurement second_level = uniformity_of(published);
  const Statistic judged = uniformity_of(exact).statistic;
  second_level.statistic.tails = judged.tails;
  second_level.statistic.one_sided = judged.one_sided;
  return {second_level};
}

}  // namespace rngscope::testu01
