#pragma once

#include <cstdint>

namespace rngscope {

/// Where an observation x lies in its null law, as natural logarithms, so that 1e-5000 survives.
/// Both tails include x: for a discrete law they add up to 1 + P[X = x].
struct Tails {
  double log_lower = 0;  ///< ln P[X <= x]
  double log_upper = 0;  ///< ln P[X >= x]

  /// For a continuous law, from one tail.
  [[nodiscard]] static Tails from_upper(double log_upper);
  [[nodiscard]] static Tails from_lower(double log_lower);

  /// ln min(1, twice the smaller tail).
  [[nodiscard]] double log_two_sided() const;
};

/// Stands for ln 0, an impossible observation, so that every logarithm stays finite. No
/// possible one comes near it in a terabyte of input.
inline constexpr double kLogImpossible = -1e15;

[[nodiscard]] Tails normal_tails(double z);
[[nodiscard]] Tails gamma_tails(double x, double shape);
[[nodiscard]] Tails chi_square_tails(double x, double degrees_of_freedom);
[[nodiscard]] Tails poisson_tails(std::uint64_t count, double mean);
[[nodiscard]] Tails binomial_tails(std::uint64_t successes, std::uint64_t trials, double p);

/// The law of the smallest of `count` independent p-values, turned so that a small one lies in the
/// upper tail: 1 - (1 - p)^count. Far out this is Bonferroni's bound, which holds under any
/// dependence. The lower tail is not judged, since dependence would distort it.
[[nodiscard]] Tails worst_of(double log_p, double count);

/// ln(1 - e^x) for x <= 0, and ln(e^a + e^b), without cancellation or overflow.
[[nodiscard]] double log_one_minus_exp(double x);
[[nodiscard]] double log_add(double a, double b);
/// ln n!, safe to call from several threads.
[[nodiscard]] double log_factorial(double n);

}  // namespace rngscope
