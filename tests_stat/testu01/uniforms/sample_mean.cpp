#include "rngscope/tests_stat/testu01/uniforms/sample_mean.hpp"

#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/resolution.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_sum_law.hpp"

namespace rngscope::testu01 {

void SampleMean::check() const {
  require(n >= 2 && n <= 40 && replications >= 2, "SampleMean", "2 <= n <= 40 and N >= 2");
  require_fine_grid("SampleMean", r, words());
}

Measurements SampleMean::run(WordStream& stream) const {
  check();
  const UniformSumLaw law{n};
  std::vector<double> places(replications);
  for_each_chunk(stream, {replications, n}, [&](const Chunk& chunk) {
    const std::span own = std::span{places}.subspan(chunk.first_item, chunk.items);
    for (std::size_t i = 0; i < own.size(); ++i) {
      std::int64_t sum = 0;
      for (const std::uint32_t word : chunk.words.subspan(i * n, n)) sum += word << r;
      own[i] = static_cast<double>(sum) * 0x1p-32;
    }
    for (double& sum : own) sum = law.at_most(sum);
  });
  return {uniformity_of(places)};
}

}  // namespace rngscope::testu01
