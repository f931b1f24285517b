#include "rngscope/tests_stat/testu01/bits/auto_cor.hpp"

#include <cmath>

#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"
#include "rngscope/tests_stat/testu01/bits/bit_restrictions.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {

double AutoCor::words() const {
  const std::size_t whole_words = replications * ((n - d) / s + d / s + 1);
  return static_cast<double>(whole_words);
}

void AutoCor::check() const {
  require_bits_of_a_word("AutoCor", r, s, replications);
  require(d >= 1 && d <= 1024, "AutoCor", "1 <= d <= 1024");
  require(n >= 64 && n / 2 >= static_cast<std::size_t>(d), "AutoCor", "n >= 64 and n >= 2 d");
}

Measurements AutoCor::run(WordStream& stream) const {
  check();
  const std::size_t compared_words = (n - d) / s;
  const std::size_t ahead = d / s + 1;
  const std::uint64_t pairs = compared_words * s;
  std::uint64_t all_differences = 0;
  Measurement measurement = sum_of(replicate(replications, [&] {
    std::uint64_t differences = 0;
    fold_chunks(
        stream, {.count = compared_words + ahead, .history = ahead},
        [&](const Chunk& chunk) { return differences_at_lag(chunk.with_history(), r, s, d); },
        [&](std::uint64_t part) { differences += part; });
    all_differences += differences;
    const auto count = static_cast<double>(pairs);
    const double z = (2 * static_cast<double>(differences) - count) / std::sqrt(count);
    return NormalScore{z, z};
  }));
  measurement.statistic.tails = binomial_tails(all_differences, replications * pairs, 0.5);
  return {measurement};
}

}  // namespace rngscope::testu01
