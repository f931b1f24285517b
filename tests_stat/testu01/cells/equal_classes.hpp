#pragma once

#include <cstdint>
#include <span>

#include "rngscope/tests_stat/testu01/measurement.hpp"

/// Pearson's statistic over classes that are equally likely.
namespace rngscope::testu01 {

/// Whether its chi-square law holds out to the failing threshold. The excess skewness is
/// 1.4 sqrt(classes) / n, which this keeps from changing a tail by more than a twentieth.
[[nodiscard]] bool fills_classes(std::size_t n, double classes);
inline constexpr const char* kFilledClasses = "n >= 8 k and n >= 1000 sqrt(k), for k classes";

/// Of counts whose sum is below 2^32.
template <class Count>
[[nodiscard]] double pearson_of_equal(std::span<const Count> counts) {
  std::uint64_t sum = 0;
  std::uint64_t squares = 0;
  for (const std::uint64_t count : counts) {
    sum += count;
    squares += count * count;
  }
  return static_cast<double>(static_cast<__uint128_t>(squares) * counts.size() - sum * sum) /
         static_cast<double>(sum);
}

/// The statistic of n points, which TestU01 scales to the variance of its limit law (Read and
/// Cressie, Goodness-of-Fit Statistics for Discrete Multivariate Data, 1988).
[[nodiscard]] Measurement multinomial_fit(double pearson, double freedom, std::size_t n);

}  // namespace rngscope::testu01
