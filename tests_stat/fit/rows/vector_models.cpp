#include "rngscope/tests_stat/fit/rows/vector_models.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "rngscope/analysis/probability/tails.hpp"
#include "rngscope/generators/laws/moved_law.hpp"
#include "rngscope/generators/variates/gamma_beta.hpp"

namespace rngscope::rows {
namespace {

double sum_of(Vector x) { return std::accumulate(x.begin(), x.end(), 0.0); }
double squares_of(Vector x) { return std::inner_product(x.begin(), x.end(), x.begin(), 0.0); }
double turn_of(double x, double y) { return std::atan2(y, x) / (2 * std::numbers::pi) + 0.5; }

/// Of two shares, whose means are p and q, of a whole.
double correlation_of_shares(double p, double q) { return -std::sqrt(p * q / ((1 - p) * (1 - q))); }

/// A pair's sum is binomial, and given that, so is its first count.
class MultinomialModel final : public VectorModel {
 public:
  explicit MultinomialModel(const MultinomialLaw& law) : law_{law} { is_discrete = true; }

  [[nodiscard]] std::unique_ptr<Law> margin(std::size_t i) const override {
    return make_law(fmt::format("binomial:n={},p={}", law_.trials, law_.p[i]));
  }
  [[nodiscard]] std::optional<std::string> objection(Vector x, Vector /*error*/) const override {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] < 0 || x[i] != std::floor(x[i]))
        return fmt::format("has {}, which is not a count", x[i]);
      if (x[i] > 0 && law_.p[i] == 0)
        return fmt::format("has {} in place {}, which has no probability", x[i], i + 1);
    }
    if (sum_of(x) == static_cast<double>(law_.trials)) return std::nullopt;
    return fmt::format("adds up to {}, not {}", sum_of(x), law_.trials);
  }
  [[nodiscard]] TwoUniforms of_pair(Vector x, std::size_t i, std::size_t j,
                                    TwoUniforms dither) const override {
    const double both = std::min(law_.p[i] + law_.p[j], 1.0);
    return {
        spread(x[i] + x[j], static_cast<double>(law_.trials), x.size() == 2 ? 1 : both, dither[0]),
        spread(x[i], x[i] + x[j], both > 0 ? std::min(law_.p[i] / both, 1.0) : 0, dither[1])};
  }
  [[nodiscard]] double correlation(std::size_t i, std::size_t j) const override {
    return correlation_of_shares(law_.p[i], law_.p[j]);
  }

 private:
  static double spread(double count, double trials, double p, double dither) {
    if (trials == 0 || p == 0 || p == 1) return dither;
    const Tails tails =
        binomial_tails(static_cast<std::uint64_t>(count), static_cast<std::uint64_t>(trials), p);
    return std::lerp(-std::expm1(tails.log_upper), std::exp(tails.log_lower), dither);
  }

  const MultinomialLaw& law_;
};

/// A pair's sum and its ratio are independent, and each is beta.
class DirichletModel final : public VectorModel {
 public:
  explicit DirichletModel(const DirichletLaw& law) : alpha_{law.alpha}, total_{sum_of(alpha_)} {
    is_on_simplex = true;
  }

  [[nodiscard]] std::unique_ptr<Law> margin(std::size_t i) const override {
    return make_law(fmt::format("beta:a={},b={}", alpha_[i], std::max(total_ - alpha_[i], kLeast)));
  }
  [[nodiscard]] std::optional<std::string> objection(Vector x, Vector error) const override {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] < 0) return fmt::format("has {}, which is negative", x[i]);
    }
    if (std::abs(sum_of(x) - 1) <= sum_of(error)) return std::nullopt;
    return fmt::format("adds up to {}, not 1", sum_of(x));
  }
  [[nodiscard]] TwoUniforms of_pair(Vector x, std::size_t i, std::size_t j,
                                    TwoUniforms dither) const override {
    const double both = alpha_[i] + alpha_[j];
    const double sum = std::abs(x[i]) + std::abs(x[j]);
    return {x.size() == 2 ? dither[0] : Beta{both, std::max(total_ - both, kLeast)}.cdf(sum),
            sum > 0 ? Beta{alpha_[i], alpha_[j]}.cdf(std::abs(x[i]) / sum) : dither[1]};
  }
  [[nodiscard]] double correlation(std::size_t i, std::size_t j) const override {
    return correlation_of_shares(alpha_[i] / total_, alpha_[j] / total_);
  }

 private:
  static constexpr double kLeast = 1e-3;  ///< Of a shape, which a difference may just miss.

  const std::vector<double>& alpha_;
  double total_;
};

/// A pair's angle is uniform, and its squared length is Beta(1, d/2 - 1).
class SphereModel final : public VectorModel {
 public:
  explicit SphereModel(const SphereLaw& law) : law_{law} {}

  [[nodiscard]] std::unique_ptr<Law> margin(std::size_t /*i*/) const override {
    const double shape = static_cast<double>(law_.dimension - 1) / 2;
    return moved_law(make_law(fmt::format("beta:a={0},b={0}", shape)), -law_.radius,
                     2 * law_.radius);
  }
  [[nodiscard]] std::optional<std::string> objection(Vector x, Vector error) const override {
    const double length = std::sqrt(squares_of(x));
    if (std::abs(length - law_.radius) <= std::sqrt(squares_of(error))) return std::nullopt;
    return fmt::format("has length {}, not {}", length, law_.radius);
  }
  [[nodiscard]] TwoUniforms of_pair(Vector x, std::size_t i, std::size_t j,
                                    TwoUniforms dither) const override {
    const double rest =
        std::max(1 - (x[i] * x[i] + x[j] * x[j]) / (law_.radius * law_.radius), 0.0);
    return {x.size() == 2 ? dither[0] : 1 - std::pow(rest, static_cast<double>(x.size()) / 2 - 1),
            turn_of(x[i], x[j])};
  }
  [[nodiscard]] double correlation(std::size_t /*i*/, std::size_t /*j*/) const override {
    return 0;
  }

 private:
  const SphereLaw& law_;
};

/// Once its correlation is taken out, a pair has a uniform angle and an exponential squared length.
class NormalVectorModel final : public VectorModel {
 public:
  explicit NormalVectorModel(const NormalVectorLaw& law) : law_{law}, size_{law.mean.size()} {}

  [[nodiscard]] std::unique_ptr<Law> margin(std::size_t i) const override {
    return make_law(fmt::format("normal:mu={},sigma={}", law_.mean[i], sigma(i)));
  }
  [[nodiscard]] std::optional<std::string> objection(Vector /*x*/,
                                                     Vector /*error*/) const override {
    return std::nullopt;
  }
  [[nodiscard]] TwoUniforms of_pair(Vector x, std::size_t i, std::size_t j,
                                    TwoUniforms /*dither*/) const override {
    const double rho = correlation(i, j);
    const double first = (x[i] - law_.mean[i]) / sigma(i);
    const double second =
        ((x[j] - law_.mean[j]) / sigma(j) - rho * first) / std::sqrt(1 - rho * rho);
    return {-std::expm1(-(first * first + second * second) / 2), turn_of(first, second)};
  }
  [[nodiscard]] double correlation(std::size_t i, std::size_t j) const override {
    return law_.covariance[i * size_ + j] / (sigma(i) * sigma(j));
  }
  /// The squared Mahalanobis distance is chi-square.
  [[nodiscard]] std::optional<double> of_whole(Vector x) const override {
    if (size_ == 2) return std::nullopt;
    std::vector<double> z(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      const Vector factors = law_.sampler.factor().subspan(i * size_, i + 1);
      z[i] = (x[i] - law_.mean[i] -
              std::inner_product(factors.begin(), factors.end() - 1, z.begin(), 0.0)) /
             factors[i];
    }
    return Gamma{static_cast<double>(size_) / 2, 2}.cdf(std::fmin(squares_of(z), 1e9));
  }

 private:
  [[nodiscard]] double sigma(std::size_t i) const {
    return std::sqrt(law_.covariance[i * (size_ + 1)]);
  }

  const NormalVectorLaw& law_;
  std::size_t size_;
};

}  // namespace

std::unique_ptr<VectorModel> model_of(const RowLaw& law) {
  if (const auto* const own = std::get_if<MultinomialLaw>(&law))
    return std::make_unique<MultinomialModel>(*own);
  if (const auto* const own = std::get_if<DirichletLaw>(&law))
    return std::make_unique<DirichletModel>(*own);
  if (const auto* const own = std::get_if<SphereLaw>(&law))
    return std::make_unique<SphereModel>(*own);
  return std::make_unique<NormalVectorModel>(std::get<NormalVectorLaw>(law));
}

}  // namespace rngscope::rows
