#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope::streaming {

/// Heads in a run of what should be fair, independent coin flips.
struct CoinFlips {
  std::uint64_t heads = 0;
  std::uint64_t flips = 0;

  [[nodiscard]] double share() const {
    return flips == 0 ? 0.5 : static_cast<double>(heads) / static_cast<double>(flips);
  }
  [[nodiscard]] double z() const {
    return (2 * share() - 1) * std::sqrt(static_cast<double>(flips));
  }
  /// Exact, but for very long runs within 40 standard deviations, where the corrected normal law
  /// is much cheaper, a little larger, and within 1% at any failing threshold.
  [[nodiscard]] Tails tails() const {
    if (flips < 1U << 20 || std::abs(z()) > 40) return binomial_tails(heads, flips, 0.5);
    const double half_step = 1 / std::sqrt(static_cast<double>(flips));
    return {normal_tails(z() + half_step).log_lower, normal_tails(z() - half_step).log_upper};
  }
  [[nodiscard]] double log_p() const { return tails().log_two_sided(); }

  /// These flips as the most lopsided of `looks` such runs.
  [[nodiscard]] Statistic worst_among(double looks, std::string name, std::string detail) const {
    const std::uint64_t majority = std::max(heads, flips - heads);
    const double log_beyond =
        majority < flips ? CoinFlips{majority + 1, flips}.log_p() : kLogImpossible;
    return worst_discrete_statistic(std::move(name), z(), log_p(), log_beyond, looks,
                                    std::move(detail));
  }
};

[[nodiscard]] inline double log10_of(double log_p) { return log_p / std::numbers::ln10; }

}  // namespace rngscope::streaming
