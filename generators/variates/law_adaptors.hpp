#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "rngscope/generators/variates/discrete.hpp"
#include "rngscope/generators/variates/laws.hpp"

/// The typed samplers behind the Law interface.
namespace rngscope::law_adaptors {

/// Adds what the sampler knows about itself.
template <class Typed>
LawFacts complete(LawFacts facts, const Typed& typed, double shift = 0) {
  if constexpr (requires { typed.approximate(); }) facts.approximate = typed.approximate();
  if constexpr (requires { typed.mean(); }) {
    if (std::isfinite(typed.mean())) facts.mean = typed.mean() + shift;
    if (std::isfinite(typed.variance())) facts.variance = typed.variance();
  }
  return facts;
}

template <class Typed>
class OfReals final : public Law {
 public:
  OfReals(Typed typed, const LawFacts& facts)
      : Law{complete(facts, typed)}, typed_{std::move(typed)} {}

  double sample(Uniforms& uniforms) const override { return typed_(uniforms); }
  void fill(Uniforms& uniforms, std::span<double> values) const override {
    if constexpr (requires { typed_.fill(uniforms, values); }) {
      typed_.fill(uniforms, values);
    } else {
      Law::fill(uniforms, values);
    }
  }
  [[nodiscard]] double cdf(double x) const override { return typed_.cdf(x); }
  [[nodiscard]] double survival(double x) const override { return typed_.survival(x); }
  [[nodiscard]] double density(double x) const override { return typed_.density(x); }
  [[nodiscard]] double quantile(double u) const override { return typed_.quantile(u); }

 private:
  Typed typed_;
};

/// A law on 0, 1, 2..., moved to start at `min`.
template <class Typed>
class OfIntegers final : public Law {
 public:
  OfIntegers(Typed typed, double min, double max)
      : Law{complete({.discrete = true, .integer = true, .min = min, .max = max}, typed, min)},
        typed_{std::move(typed)} {}

  double sample(Uniforms& uniforms) const override { return value(typed_(uniforms)); }
  [[nodiscard]] double cdf(double x) const override { return typed_.cdf(index(x)); }
  [[nodiscard]] double survival(double x) const override { return typed_.survival(index(x)); }
  [[nodiscard]] double density(double x) const override {
    return x == std::floor(x) ? typed_.pmf(index(x)) : 0;
  }
  [[nodiscard]] double quantile(double u) const override { return value(typed_.quantile(u)); }

 private:
  [[nodiscard]] double value(std::int64_t k) const { return facts().min + static_cast<double>(k); }
  [[nodiscard]] std::int64_t index(double x) const {
    return x >= facts().min ? static_cast<std::int64_t>(std::min(x - facts().min, 0x1p62)) : -1;
  }

  Typed typed_;
};

/// A finite law on the given increasing values.
class OfValues final : public Law {
 public:
  OfValues(FiniteDiscrete choice, std::vector<double> values)
      : Law{describe(choice, values)}, choice_{std::move(choice)}, values_{std::move(values)} {}

  double sample(Uniforms& uniforms) const override { return values_[choice_(uniforms)]; }
  [[nodiscard]] double cdf(double x) const override { return choice_.cdf(index(x)); }
  [[nodiscard]] double survival(double x) const override { return choice_.survival(index(x)); }
  [[nodiscard]] double density(double x) const override {
    const std::int64_t i = index(x);
    return i >= 0 && values_[i] == x ? choice_.pmf(i) : 0;
  }
  [[nodiscard]] double quantile(double u) const override { return values_[choice_.quantile(u)]; }

 private:
  static LawFacts describe(const FiniteDiscrete& choice, const std::vector<double>& values) {
    double mean = 0;
    double variance = 0;
    for (std::int64_t i = 0; i <= choice.last(); ++i) mean += choice.pmf(i) * values[i];
    for (std::int64_t i = 0; i <= choice.last(); ++i) {
      variance += choice.pmf(i) * (values[i] - mean) * (values[i] - mean);
    }
    const auto is_whole = [](double x) { return x == std::floor(x) && std::abs(x) <= 0x1p53; };
    return {.discrete = true,
            .integer = std::all_of(values.begin(), values.end(), is_whole),
            .min = values.front(),
            .max = values.back(),
            .mean = mean,
            .variance = variance};
  }
  [[nodiscard]] std::int64_t index(double x) const {
    return std::upper_bound(values_.begin(), values_.end(), x) - values_.begin() - 1;
  }

  FiniteDiscrete choice_;
  std::vector<double> values_;
};

class OfInterval final : public Law {
 public:
  explicit OfInterval(IntegerInterval interval)
      : Law{describe(interval)}, count_{static_cast<double>(interval.width) + 1} {}

  double sample(Uniforms& uniforms) const override {
    return static_cast<double>(sample_integer(uniforms));
  }
  [[nodiscard]] double cdf(double x) const override {
    return std::clamp((std::floor(x) - facts().min + 1) / count_, 0.0, 1.0);
  }
  [[nodiscard]] double survival(double x) const override {
    return std::clamp((facts().max - std::floor(x)) / count_, 0.0, 1.0);
  }
  [[nodiscard]] double density(double x) const override {
    return x == std::floor(x) && x >= facts().min && x <= facts().max ? 1 / count_ : 0;
  }
  [[nodiscard]] double quantile(double u) const override {
    return facts().min + (std::ceil(u * count_) - 1);
  }

 private:
  static LawFacts describe(IntegerInterval interval) {
    const auto min = static_cast<double>(interval.min);
    const auto width = static_cast<double>(interval.width);
    return {.discrete = true,
            .integer = true,
            .min = min,
            .max = static_cast<double>(interval.min + interval.width),
            .mean = min + width / 2,
            .variance = width * (width + 2) / 12,
            .uniform_integers = interval};
  }

  double count_;
};

}  // namespace rngscope::law_adaptors
