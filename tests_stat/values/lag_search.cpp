#include "rngscope/tests_stat/values/lag_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "rngscope/tests_stat/kernels/matches.hpp"

// A sum that favours a few residues often equals its predecessor, so the same sum of the steps
// x[n] - x[n-1] is often 0, whatever the residues are. With the far term fixed, the zeros at every
// near lag are the matches of one string along another. Only low bytes are compared.
namespace rngscope::values {
namespace {

constexpr std::size_t kFarthestLag = 10'240;
constexpr std::size_t kTwoTermWindow = 1 << 15;
constexpr std::size_t kRescoredSums = 2048;
constexpr std::size_t kRescoringWindow = 1024;
constexpr std::size_t kSumsPerReach = 2;

/// The cost grows as lag^2 window, so short lags get the longer windows that a weak relation needs.
struct Reach {
  std::size_t lag;
  std::size_t window;
};

std::array<Reach, 3> reaches_for(std::uint32_t m) {
  const bool matches_by_chance = m > 2 && m <= 16;
  return {{{128, 1 << 14}, {2304, 512}, {kFarthestLag, matches_by_chance ? 128U : 64U}}};
}

std::vector<int> signs_modulo(std::uint32_t m) {
  return m == 2 ? std::vector{-1} : std::vector{-1, 1};
}

std::vector<std::uint32_t> steps_of(std::span<const std::uint32_t> x, std::uint32_t m) {
  std::vector<std::uint32_t> steps(x.size() - 1);
  for (std::size_t n = 1; n < x.size(); ++n) steps[n - 1] = LaggedSum{1, -1}.at(x, n, m);
  return steps;
}

/// The low bytes of sign x modulo m, with the room after them that count_matches() needs.
std::vector<std::uint8_t> low_bytes_of(std::span<const std::uint32_t> x, int sign,
                                       std::uint32_t m) {
  std::vector<std::uint8_t> bytes(x.size() + kMatchSlack);
  for (std::size_t n = 0; n < x.size(); ++n)
    bytes[n] = static_cast<std::uint8_t>(sign > 0 || x[n] == 0 ? x[n] : m - x[n]);
  return bytes;
}

/// Element s: how often x[n] + sign x[n - (lags - s)] is 0 in the last `window` places.
std::vector<std::uint32_t> zeros_by_lag(std::span<const std::uint32_t> x, std::uint32_t m, int sign,
                                        std::size_t lags, std::size_t window) {
  const std::size_t start = x.size() - window;
  const std::vector<std::uint8_t> pattern = low_bytes_of(x.subspan(start), 1, m);
  std::vector<std::uint32_t> zeros(lags);
  count_matches(std::span{pattern}.first(window),
                low_bytes_of(x.subspan(start - lags), -sign, m).data(), zeros);
  return zeros;
}

struct ScoredSum {
  LaggedSum sum;
  double score = 0;
};

/// Ties go to the shorter lag, of which the others are most likely multiples.
void keep_best(std::vector<ScoredSum>& sums, std::size_t count) {
  std::ranges::stable_sort(sums, std::greater{}, &ScoredSum::score);
  sums.resize(std::min(count, sums.size()));
}

/// For each far lag above `nearest` and each choice of signs, the best near lag.
std::vector<ScoredSum> screen_sums(std::span<const std::uint32_t> steps, std::uint32_t m,
                                   std::size_t nearest, Reach reach) {
  steps = steps.last(reach.lag + reach.window);
  const std::vector<int> signs = signs_modulo(m);
  const std::array texts{low_bytes_of(steps, 1, m), low_bytes_of(steps, -1, m)};
  std::vector<std::uint8_t> pattern(reach.window);
  std::vector<std::uint32_t> all_zeros(reach.lag);
  std::vector<ScoredSum> sums;
  for (std::size_t far = nearest + 1; far <= reach.lag; ++far) {
    const auto zeros = std::span{all_zeros}.first(far - 1);
    for (const int far_sign : signs) {
      for (std::size_t i = 0; i < pattern.size(); ++i)
        pattern[i] =
            static_cast<std::uint8_t>(LaggedSum{far, far_sign}.at(steps, reach.lag + i, m));
      for (const int near_sign : signs) {
        const std::size_t shift =
            count_matches(pattern, &texts[near_sign > 0 ? 1 : 0][reach.lag - (far - 1)], zeros);
        sums.push_back({{far, far_sign, far - 1 - shift, near_sign}, 1.0 * zeros[shift]});
      }
    }
  }
  return sums;
}

void rescore_sums(std::span<const std::uint32_t> steps, std::uint32_t m,
                  std::vector<ScoredSum>& sums) {
  for (auto& [sum, score] : sums) {
    const std::size_t cases = std::min(kRescoringWindow, steps.size() - sum.far);
    std::uint32_t zeros = 0;
    for (std::size_t n = steps.size() - cases; n < steps.size(); ++n)
      zeros += sum.at(steps, n, m) == 0 ? 1 : 0;
    score = (zeros - static_cast<double>(cases) / m) / std::sqrt(static_cast<double>(cases));
  }
}

/// Up to this lag every sum is a candidate, since the screens miss one that holds only at times.
std::size_t fully_searched_lag(std::size_t values, std::uint32_t m) {
  constexpr std::size_t kBudget = std::size_t{1} << 22;
  constexpr std::size_t kMostLag = 16;
  std::size_t lag = 2;
  while (lag < kMostLag && 2 * lag * (lag + 1) * (values + 4 * std::size_t{m}) <= kBudget) ++lag;
  return lag;
}

}  // namespace

LagCandidates search_two_terms(std::span<const std::uint32_t> x, std::uint32_t m) {
  const std::vector<std::uint32_t> steps = steps_of(x, m);
  const std::size_t lags = std::min(kFarthestLag, steps.size() * 3 / 4);
  LagCandidates found;
  // The last of equal counts is the shortest lag.
  const auto add = [&](const std::vector<std::uint32_t>& zeros, int sign, auto order) {
    const auto best = std::max_element(zeros.rbegin(), zeros.rend(), order);
    found.sums.push_back({static_cast<std::size_t>(best - zeros.rbegin()) + 1, sign});
  };
  for (const int sign : signs_modulo(m)) {
    add(zeros_by_lag(steps, m, sign, lags, std::min(kTwoTermWindow, steps.size() - lags)), sign,
        std::less{});
    found.choices += static_cast<double>(lags);
  }
  // A rare echo shows far sooner in the values themselves than in their steps.
  const std::size_t echoes = std::min(lags, x.size() / 4);
  const std::vector<std::uint32_t> equal = zeros_by_lag(x, m, -1, echoes, x.size() - echoes);
  add(equal, -1, std::less{});
  add(equal, -1, std::greater{});
  for (std::size_t far = fully_searched_lag(x.size(), m); far > 0; --far) {
    for (const int sign : signs_modulo(m)) found.sums.insert(found.sums.begin(), {far, sign});
  }
  return found;
}

LagCandidates search_three_terms(std::span<const std::uint32_t> x, std::uint32_t m) {
  const std::vector<std::uint32_t> steps = steps_of(x, m);
  LagCandidates found;
  const std::size_t full_lag = fully_searched_lag(x.size(), m);
  for (std::size_t far = 2; far <= full_lag; ++far) {
    for (std::size_t near = 1; near < far; ++near) {
      for (const int far_sign : signs_modulo(m)) {
        for (const int sign : signs_modulo(m)) found.sums.push_back({far, far_sign, near, sign});
      }
    }
  }
  std::size_t covered = 1;
  for (Reach reach : reaches_for(m)) {
    reach.window = std::min(reach.window, steps.size() / 2);
    reach.lag = std::min(reach.lag, steps.size() - reach.window);
    if (reach.lag <= covered) continue;
    std::vector<ScoredSum> sums = screen_sums(steps, m, covered, reach);
    if (reach.window < kRescoringWindow) {
      keep_best(sums, kRescoredSums);
      rescore_sums(steps, m, sums);
    }
    keep_best(sums, kSumsPerReach);
    for (const ScoredSum& scored : sums) found.sums.push_back(scored.sum);
    covered = reach.lag;
  }
  const std::size_t signs = signs_modulo(m).size();
  found.choices = static_cast<double>(signs * signs * covered * (covered - 1)) / 2;
  return found;
}

}  // namespace rngscope::values
