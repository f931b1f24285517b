#include "rngscope/tests_stat/testu01/uniforms/sample_corr.hpp"

#include <cmath>

#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {

void SampleCorr::check() const {
  require(k >= 1 && k <= 1024, "SampleCorr", "1 <= k <= 1024");
  require(n >= 1000 * k && replications >= 1, "SampleCorr", "n >= 1000 k and N >= 1");
  require_fine_grid("SampleCorr", r, words());
}

Measurements SampleCorr::run(WordStream& stream) const {
  check();
  const auto terms = static_cast<double>(n - k);
  // A product has the variance 7/144, and two that share a value the covariance 3/144.
  const double variance = (7 * terms + 6 * static_cast<double>(n - 2 * k)) / 144;
  return {sum_of(replicate(replications, [&] {
    double sum = 0;
    fold_chunks(
        stream, {.count = n, .history = k},
        [&](const Chunk& chunk) { return sum_lagged_products(chunk.with_history(), r, k); },
        [&](double part) { sum += part; });
    return NormalScore{sum * std::sqrt(12 / terms), sum / std::sqrt(variance)};
  }))};
}

}  // namespace rngscope::testu01
