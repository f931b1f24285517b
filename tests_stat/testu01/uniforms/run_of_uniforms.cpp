#include "rngscope/tests_stat/testu01/uniforms/run_of_uniforms.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "rngscope/tests_stat/testu01/replications.hpp"
#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

namespace rngscope::testu01 {
namespace {

constexpr std::size_t kRunClasses = 6;
using RunCounts = std::array<double, kRunClasses>;
/// Element j is about the stretches of j + 1 values that lie within a run.
using StretchCounts = std::array<double, kRunClasses + 1>;

/// The limits of the counts' means over n, and of n times the inverse of their covariance matrix.
constexpr RunCounts kRunShares{1.0 / 6, 5.0 / 24, 11.0 / 120, 19.0 / 720, 29.0 / 5040, 1.0 / 840};
constexpr std::array<RunCounts, kRunClasses> kRunPrecision{{
    {4529.35365, 9044.90208, 13567.9452, 18091.2672, 22614.7139, 27892.1588},
    {9044.90208, 18097.0254, 27139.4552, 36186.6493, 45233.8198, 55788.8311},
    {13567.9452, 27139.4552, 40721.3320, 54281.2656, 67852.0446, 83684.5705},
    {18091.2672, 36186.6493, 54281.2656, 72413.6082, 90470.0789, 111580.110},
    {22614.7139, 45233.8198, 67852.0446, 90470.0789, 113261.815, 139475.555},
    {27892.1588, 55788.8311, 83684.5705, 111580.110, 139475.555, 172860.170},
}};

/// A run of j values or more holds one stretch more of j values than of j + 1.
RunCounts runs_from(const StretchCounts& stretches) {
  RunCounts runs;
  for (std::size_t j = 0; j < kRunClasses; ++j) runs[j] = stretches[j] - stretches[j + 1];
  for (std::size_t j = 0; j + 1 < kRunClasses; ++j) runs[j] -= runs[j + 1];
  return runs;
}

/// Among K values, C(K + j - 1, j) of the K^j sequences of j never fall.
RunCounts mean_runs(double n, int bits) {
  StretchCounts stretches;
  double monotone = 1;
  for (std::size_t j = 0; j < stretches.size(); ++j) {
    const auto before = static_cast<double>(j);
    monotone *= (1 + std::ldexp(before, -bits)) / (before + 1);
    stretches[j] = (n - before) * monotone;
  }
  return runs_from(stretches);
}

double run_distance(const RunCounts& runs, const RunCounts& means, double n) {
  double sum = 0;
  for (std::size_t i = 0; i < kRunClasses; ++i) {
    for (std::size_t j = 0; j < kRunClasses; ++j) {
      sum += kRunPrecision[i][j] * (runs[i] - means[i]) * (runs[j] - means[j]);
    }
  }
  return sum / (n - 6);
}

ClassFit fit_runs(const RunOfUniforms& test, WordStream& stream) {
  StretchCounts stretches{};
  const auto count = [&](const Chunk& chunk) {
    const Words all = chunk.with_history();
    MonotoneStretches part = count_monotone_stretches(all, test.r, test.up);
    const auto old = count_monotone_stretches(all.first(chunk.history), test.r, test.up);
    std::ranges::transform(part, old, part.begin(), std::minus{});
    return part;
  };
  fold_chunks(stream, {.count = test.n, .history = kRunClasses}, count,
              [&](const MonotoneStretches& part) {
                std::ranges::transform(stretches, part, stretches.begin(), std::plus{});
              });

  // A stretched range ties no more than 32 bits do.
  const int bits = (stream.is_stretched() ? 32 : stream.bits()) - test.r;
  const auto n = static_cast<double>(test.n);
  const RunCounts runs = runs_from(stretches);
  RunCounts limits;
  std::ranges::transform(kRunShares, limits.begin(), [n](double share) { return n * share; });
  const double judged = run_distance(runs, mean_runs(n, bits), n);
  return {.pearson = run_distance(runs, limits, n),
          .freedom = kRunClasses,
          .judged = GTest{judged, kRunClasses, chi_square_tails(judged, kRunClasses)}};
}

}  // namespace

void RunOfUniforms::check() const {
  require(r >= 0 && r <= 18, "Run", "0 <= r <= 18");
  require(n >= 4000 && replications >= 1, "Run", "n >= 4000 and N >= 1");
}

Measurements RunOfUniforms::run(WordStream& stream) const {
  check();
  return {sum_of(replicate(replications, [&] { return fit_runs(*this, stream); }))};
}

}  // namespace rngscope::testu01
