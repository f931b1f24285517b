#include "rngscope/tests_stat/testu01/complexity/fourier3.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rngscope/tests_stat/testu01/bits/packing.hpp"
#include "rngscope/tests_stat/testu01/complexity/bit_spectrum.hpp"
#include "rngscope/tests_stat/testu01/replications.hpp"

namespace rngscope::testu01 {
namespace {

/// TestU01 reads a word more even where s divides the length.
std::size_t words_a_spectrum(const Fourier3& test) {
  return (std::size_t{1} << test.k) / static_cast<std::size_t>(test.s) + 1;
}

/// For each frequency, the sum over the replications of powers of mean 1.
std::vector<double> total_powers(const Fourier3& test, WordStream& stream) {
  const std::size_t n = std::size_t{1} << test.k;
  const std::size_t words = words_a_spectrum(test);
  // A chunk holds whole groups, so that its strings pair off and outweigh the cost of adding it.
  const std::size_t group = std::gcd(test.replications, 16);
  const BitSpectrum spectrum{test.k};
  std::vector<double> totals(n / 4);
  fold_chunks(
      stream, {.count = test.replications / group, .words_each = group * words},
      [&](const Chunk& chunk) {
        std::vector<std::vector<std::uint64_t>> strings(chunk.items * group);
        for (std::size_t i = 0; i < strings.size(); ++i) {
          strings[i] = pack_bits(chunk.words.subspan(i * words, words), test.r, test.s);
        }
        return spectrum.summed_powers(strings);
      },
      [&](const std::vector<float>& sums) {
        std::ranges::transform(totals, sums, totals.begin(), std::plus{});
      });
  for (double& total : totals) total /= static_cast<double>(n);
  return totals;
}

}  // namespace

double Fourier3::words() const {
  return static_cast<double>(replications * words_a_spectrum(*this));
}

void Fourier3::check() const {
  constexpr std::string_view kName = "Fourier3";
  require(r >= 0 && s >= 1 && r + s <= 32, kName, "s >= 1 and r + s <= 32");
  require(k >= 10 && k <= 16 && k % 2 == 0, kName, "an even k from 10 to 16");
  require(replications >= 64 && replications % 2 == 0, kName, "an even N >= 64");
}

Measurements Fourier3::run(WordStream& stream) const {
  check();
  const std::vector<double> totals = total_powers(*this, stream);
  const auto count = static_cast<double>(replications);
  const double deviation = std::sqrt(count * (1 - std::exp2(1 - k)));
  // Any two totals have the covariance -2N / n. Stretching their mean by sqrt(2) takes it away.
  const double mean =
      std::accumulate(totals.begin(), totals.end(), 0.0) / static_cast<double>(totals.size());
  const double shift = (std::numbers::sqrt2 - 1) * (mean - count);
  std::vector<double> as_normal;
  std::vector<double> as_gamma;
  for (const double total : totals) {
    as_normal.push_back(std::exp(normal_tails((total - count) / deviation).log_lower));
    as_gamma.push_back(std::exp(gamma_tails(std::max(0.0, total + shift), count).log_lower));
  }
  Measurement measurement = uniformity_of(as_normal);
  measurement.statistic.tails = uniformity_of(as_gamma).statistic.tails;
  return {measurement};
}

}  // namespace rngscope::testu01
