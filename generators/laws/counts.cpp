#include "rngscope/generators/laws/counts.hpp"

#include <numbers>

#include "rngscope/generators/laws/moved_law.hpp"
#include "rngscope/generators/variates/law_adaptors.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"
#include "rngscope/generators/variates/parameters.hpp"
#include "rngscope/generators/variates/tabulate.hpp"

namespace rngscope {
namespace {

/// Exact for every 64-bit integer.
using Wide = long double;

struct Inverted : ProbabilityTable {
  std::int64_t operator()(Uniforms& uniforms) const { return quantile(uniforms.next()); }
};

/// The count less `origin`, by Cornish and Fisher's expansion.
class NearlyNormal final : public Law {
 public:
  NearlyNormal(double mean, double variance, double third_cumulant)
      : Law{{.discrete = true,
             .integer = true,
             .mean = mean,
             .variance = variance,
             .smooth = true}},
        mean_{mean},
        sigma_{std::sqrt(variance)},
        bend_{third_cumulant / (6 * variance * sigma_)} {}

  double sample(Uniforms& uniforms) const override { return quantile(uniforms.next()); }
  [[nodiscard]] double cdf(double x) const override {
    return upper_tail(-score(std::floor(x) + 0.5));
  }
  [[nodiscard]] double survival(double x) const override {
    return upper_tail(score(std::floor(x) + 0.5));
  }
  [[nodiscard]] double density(double x) const override {
    const double w = score(x);
    if (x != std::floor(x) || std::abs(w) > 15) return 0;
    return std::exp(-w * w / 2) * (1 - 2 * bend_ * w) / (sigma_ * std::sqrt(2 * std::numbers::pi));
  }
  [[nodiscard]] double quantile(double u) const override {
    const double w = normal_quantile(u);
    return std::ceil(mean_ + sigma_ * (w + bend_ * (w * w - 1)) - 0.5);
  }

 private:
  [[nodiscard]] static double upper_tail(double w) {
    return std::erfc(w / std::numbers::sqrt2) / 2;
  }
  [[nodiscard]] double score(double x) const {
    const double z = std::clamp((x - mean_) / sigma_, -40.0, 40.0);
    return z - bend_ * (z * z - 1);
  }

  double mean_;
  double sigma_;
  double bend_;
};

/// The counts from 0 to `largest`, of which `offsets` has the law less `origin`.
std::unique_ptr<Law> around(Wide origin, Wide largest, const std::shared_ptr<const Law>& offsets) {
  LawFacts facts = offsets->facts();
  facts.min = static_cast<double>(-origin);
  facts.max = static_cast<double>(largest - origin);
  LawFacts whole = MovedLaw::moved(facts, static_cast<double>(origin), 1);
  whole.min = 0;
  whole.max = static_cast<double>(largest);
  facts.origin = static_cast<std::uint64_t>(origin);
  return std::make_unique<MovedLaw>(
      offsets, static_cast<double>(origin), 1, whole,
      origin < 0x1p52L ? nullptr : std::make_unique<MovedLaw>(offsets, 0, 1, facts));
}

/// A unimodal law from `smallest` to `largest`, from ratio(k) = P[k + 1] / P[k].
template <class Ratio>
std::unique_ptr<Law> tabulated(Wide mode, Wide smallest, Wide largest, Ratio ratio) {
  mode = std::clamp(std::floor(mode), smallest, largest);
  const auto reach = [](Wide distance) {
    return static_cast<std::int64_t>(std::min(distance, 0x1p40L));
  };
  const std::int64_t below = reach(mode - smallest);
  ProbabilityTable table = tabulate(below, below + reach(largest - mode), [&](double index) {
    return static_cast<double>(ratio(mode - below + index));
  });
  return around(mode, largest,
                std::make_shared<law_adaptors::OfIntegers<Inverted>>(
                    Inverted{std::move(table)}, static_cast<double>(-below), HUGE_VAL));
}

std::unique_ptr<Law> nearly_normal(Wide mean, Wide largest, Wide variance, Wide third_cumulant) {
  const Wide origin = std::floor(mean);
  return around(origin, largest,
                std::make_shared<NearlyNormal>(mean - origin, variance, third_cumulant));
}

/// Sums of k^-s come from a table, and beyond it from Euler and Maclaurin's formula.
class Zipf final : public Law {
 public:
  Zipf(double exponent, double largest)
      : Law{{.discrete = true, .integer = true, .min = 1, .max = largest, .smooth = true}},
        s_{exponent},
        from_(static_cast<std::size_t>(std::min(largest, kTabled)) + 2) {
    from_.back() = far_sum(static_cast<double>(from_.size() - 1));
    for (std::size_t k = from_.size() - 2; k > 0; --k) from_[k] = from_[k + 1] + std::pow(k, -s_);
  }

  double sample(Uniforms& uniforms) const override { return quantile(uniforms.next()); }
  [[nodiscard]] double cdf(double x) const override { return 1 - survival(x); }
  [[nodiscard]] double survival(double x) const override {
    const double next = std::max(std::floor(x) + 1, 1.0);
    return (next < static_cast<double>(from_.size()) ? from_[static_cast<std::size_t>(next)]
                                                     : far_sum(next)) /
           from_[1];
  }
  [[nodiscard]] double density(double x) const override {
    return x == std::floor(x) && x >= 1 && x <= facts().max ? std::pow(x, -s_) / from_[1] : 0;
  }
  [[nodiscard]] double quantile(double u) const override {
    double high = 1;
    while (high < facts().max && survival(high) > 1 - u) high = std::min(2 * high, facts().max);
    for (double low = std::floor(high / 2);;) {
      const double middle = std::floor((low + high) / 2);
      if (middle <= low || middle >= high) return high;
      (survival(middle) > 1 - u ? low : high) = middle;
    }
  }

 private:
  static constexpr double kTabled = 1024;

  [[nodiscard]] double far_sum(double first) const {
    const double end = facts().max + 1;
    if (first >= end) return 0;
    const double span = std::log(end / first);
    const double integral =
        s_ == 1 ? span : std::pow(first, 1 - s_) * std::expm1((1 - s_) * span) / (1 - s_);
    const auto ends = [this](double k) { return std::pow(k, -s_) * (0.5 + s_ / (12 * k)); };
    return integral + ends(first) - ends(end);
  }

  double s_;
  std::vector<double> from_;  ///< The sum from each k on.
};

}  // namespace

std::unique_ptr<Law> hypergeometric_law(std::uint64_t total, std::uint64_t good,
                                        std::uint64_t draws) {
  if (good > total || draws > total)
    refuse("hypergeometric: good and n must be at most total, which is {}", total);
  const Wide all = total;
  const Wide g = good;
  const Wide n = draws;
  if (total > 1) {
    parameter::within(static_cast<double>(n * g / all * (1 - g / all) * (all - n) / (all - 1)), 0,
                      kMaxTabulatedVariance, "hypergeometric: the variance");
  }
  return tabulated((n + 1) * (g + 1) / (all + 2), std::max<Wide>(n - (all - g), 0), std::min(n, g),
                   [=](Wide k) { return (g - k) * (n - k) / ((k + 1) * (all - g - n + k + 1)); });
}

std::unique_ptr<Law> negative_binomial_law(double r, double p) {
  parameter::positive(r, "negative-binomial: r");
  parameter::within(p, 2e-5, 1, "negative-binomial: p");
  parameter::within(r * (1 - p) / (p * p), 0, kMaxTabulatedVariance,
                    "negative-binomial: the variance");
  return tabulated((r - 1) * (1 - p) / p, 0, HUGE_VALL,
                   [=](Wide k) { return (k + r) / (k + 1) * (1 - p); });
}

std::unique_ptr<Law> zipf_law(double exponent, std::uint64_t largest) {
  return std::make_unique<Zipf>(parameter::within(exponent, 0, 50, "zipf: a"),
                                static_cast<double>(largest));
}

std::unique_ptr<Law> large_binomial_law(std::uint64_t trials, double p) {
  const Wide n = trials;
  const Wide q = 1 - Wide{parameter::within(p, 0, 1, "binomial: p")};
  if (n * p * q > kMaxTabulatedVariance)
    return nearly_normal(n * p, n, n * p * q, n * p * q * (q - p));
  return tabulated((n + 1) * p, q == 0 ? n : 0, n,
                   [=](Wide k) { return (n - k) / (k + 1) * p / q; });
}

std::unique_ptr<Law> large_poisson_law(double mean) {
  parameter::within(mean, 0, 0x1p63, "poisson: mean");
  return nearly_normal(mean, HUGE_VALL, mean, mean);
}

}  // namespace rngscope
