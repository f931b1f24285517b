#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "rngscope/generators/variates/discrete.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

/// Samplers made from other samplers or from a density. Constructors throw Error on a bad argument.
namespace rngscope {

/// Any sampler of a number.
using Sampler = std::function<double(Uniforms&)>;
using Density = std::function<double(double)>;

/// Draws from a density, known up to a factor, by rejection.
class RejectionSampler {
 public:
  static constexpr std::uint64_t kDefaultAttempts = 1'000'000;

  /// `proposal` draws from a density proportional to `envelope`, which is nowhere below `density`.
  RejectionSampler(Density density, Sampler proposal, Density envelope,
                   std::uint64_t max_attempts = kDefaultAttempts);
  /// For a density that lies in the box [min, max] x [0, height].
  [[nodiscard]] static RejectionSampler under_box(Density density, double min, double max,
                                                  double height,
                                                  std::uint64_t max_attempts = kDefaultAttempts);

  /// Throws StuckSampler after max_attempts, and Error where the density passes the envelope.
  double operator()(Uniforms& uniforms) const;

 private:
  Density density_;
  Sampler proposal_;
  Density envelope_;
  std::uint64_t max_attempts_;
};

/// Picks a component with probability proportional to its weight, then draws from it.
class Mixture {
 public:
  Mixture(std::vector<double> weights, std::vector<Sampler> components);
  double operator()(Uniforms& uniforms) const { return components_[choice_(uniforms)](uniforms); }

 private:
  FiniteDiscrete choice_;
  std::vector<Sampler> components_;
};

/// The component of a mixture that always gives `value`.
[[nodiscard]] Sampler atom(double value);

enum class TruncationMethod {
  inversion,
  rejection,  ///< Draws from the whole law until a value lies inside.
};

/// Throws Error if an interval of probability `mass` is too rare for the method.
void check_truncation(double min, double max, double mass, TruncationMethod method);

/// A continuous law, given that it lies between `min` and `max`. Either may be infinite.
template <class Whole>
class Truncated {
 public:
  Truncated(Whole whole, double min, double max,
            TruncationMethod method = TruncationMethod::inversion)
      : whole_{std::move(whole)},
        min_{min},
        max_{max},
        below_{whole_.cdf(min)},
        above_{whole_.survival(max)},
        mass_{between(min, max)},
        method_{method} {
    check_truncation(min, max, mass_, method);
  }

  double operator()(Uniforms& uniforms) const {
    if (method_ == TruncationMethod::inversion) return quantile(uniforms.next());
    const auto limit = static_cast<std::uint64_t>(100 / mass_);  // Reached with probability e^-100.
    for (std::uint64_t attempt = 0; attempt < limit; ++attempt) {
      const double x = whole_(uniforms);
      if (x >= min_ && x <= max_) return x;
    }
    throw_stuck("the truncated sampler", limit);
  }

  [[nodiscard]] double quantile(double u) const { return invert(u, 1 - u); }
  [[nodiscard]] double upper_quantile(double q) const { return invert(1 - q, q); }
  [[nodiscard]] double cdf(double x) const { return between(min_, inside(x)) / mass_; }
  [[nodiscard]] double survival(double x) const { return between(inside(x), max_) / mass_; }
  [[nodiscard]] double density(double x) const {
    return x < min_ || x > max_ ? 0 : whole_.density(x) / mass_;
  }

 private:
  [[nodiscard]] double inside(double x) const { return std::clamp(x, min_, max_); }

  // Both work from the nearer end of the whole law, where its probabilities are accurate.
  [[nodiscard]] double between(double from, double to) const {
    const double before = whole_.cdf(from);
    return before < 0.5 ? whole_.cdf(to) - before : whole_.survival(from) - whole_.survival(to);
  }
  [[nodiscard]] double invert(double lower_share, double upper_share) const {
    const double u = below_ + lower_share * mass_;
    return inside(u < 0.5 ? whole_.quantile(u)
                          : whole_.upper_quantile(above_ + upper_share * mass_));
  }

  Whole whole_;
  double min_;
  double max_;
  double below_;
  double above_;
  double mass_;
  TruncationMethod method_;
};

}  // namespace rngscope
