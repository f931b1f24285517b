#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope {

/// Neighbouring cells are pooled until each expects this many, which keeps the chi-square law of
/// G accurate out to the failing threshold.
inline constexpr double kMinExpectedCount = 32;

struct GTest {
  double statistic = 0;
  std::uint64_t degrees_of_freedom = 0;
  Tails tails;
};

/// The likelihood-ratio test of counts against cell probabilities that add up to 1, with Williams'
/// correction. Unlike Pearson's statistic, G has the right large-deviation rate when some cells are
/// rare. Absent if pooling leaves fewer than two cells.
[[nodiscard]] std::optional<GTest> g_test(std::span<const std::uint64_t> counts,
                                          std::span<const double> probabilities);

/// A distance from the uniform law on (0, 1). The lower tail is "too regular".
struct EdfTest {
  double statistic = 0;
  Tails tails;
};

/// The limit laws below are accurate from this many values on.
inline constexpr std::size_t kMinEdfSample = 1000;

/// sqrt(n) D, of sorted values, against Kolmogorov's law with Vrbik's finite-n correction.
[[nodiscard]] EdfTest kolmogorov_smirnov(std::span<const double> sorted);
/// A^2, of sorted values strictly inside (0, 1), against its limit law.
[[nodiscard]] EdfTest anderson_darling(std::span<const double> sorted);
[[nodiscard]] Tails anderson_darling_tails(double statistic);

}  // namespace rngscope
