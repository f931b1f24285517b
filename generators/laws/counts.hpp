#pragma once

#include <cstdint>
#include <memory>

#include "rngscope/generators/variates/laws.hpp"

/// Laws of counts, sampled by inversion. Each throws Error on a bad parameter.
namespace rngscope {

inline constexpr std::uint64_t kLargestCountParameter = std::uint64_t{1} << 63;

/// The good items among `draws` from `total`, without replacement.
[[nodiscard]] std::unique_ptr<Law> hypergeometric_law(std::uint64_t total, std::uint64_t good,
                                                      std::uint64_t draws);
/// The failures before success number r.
[[nodiscard]] std::unique_ptr<Law> negative_binomial_law(double r, double p);
/// P[k] proportional to k^-exponent, for k from 1 to `largest`.
[[nodiscard]] std::unique_ptr<Law> zipf_law(double exponent, std::uint64_t largest);

/// For parameters beyond those of Binomial and Poisson. Above kMaxTabulatedVariance they are normal
/// but for a term of skewness, which leaves relative errors of about z^4 / variance.
[[nodiscard]] std::unique_ptr<Law> large_binomial_law(std::uint64_t trials, double p);
[[nodiscard]] std::unique_ptr<Law> large_poisson_law(double mean);

}  // namespace rngscope
