#include <algorithm>
#include <array>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

constexpr std::size_t kChoices = 3;
using Shares = std::array<double, kChoices>;

constexpr Shares kFirstAttribute{1, 0, 0.5};
constexpr Shares kSecondAttribute{0, 1, -1};

/// The coefficients of the two attributes, which are independent and normal across people.
struct Tastes {
  double mean1 = 0.5;
  double mean2 = -1;
  double sd1 = 1;
  double sd2 = 0.5;

  /// The logit probabilities of the person with these two normal scores.
  [[nodiscard]] Shares logit(double z1, double z2) const {
    Shares p{};
    for (std::size_t j = 0; j < kChoices; ++j) {
      p[j] = std::exp((mean1 + sd1 * z1) * kFirstAttribute[j] +
                      (mean2 + sd2 * z2) * kSecondAttribute[j]);
    }
    return normalised(p);
  }
  [[nodiscard]] Shares draw(Uniforms& u) const {
    const double z1 = draw_normal(u);
    return logit(z1, draw_normal(u));
  }
  /// The mean of each probability's power, by the trapezoid rule, which is exact to rounding here.
  [[nodiscard]] Shares moment(int power) const {
    constexpr double kStep = 0.2;
    Shares sum{};
    for (int a = -45; a <= 45; ++a) {
      for (int b = -45; b <= 45; ++b) {
        const double weight = gaussian_density(a * kStep) * gaussian_density(b * kStep);
        const Shares p = logit(a * kStep, b * kStep);
        for (std::size_t j = 0; j < kChoices; ++j) {
          sum[j] += weight * kStep * kStep * std::pow(p[j], power);
        }
      }
    }
    return sum;
  }
  [[nodiscard]] static Shares normalised(Shares p) {
    const double scale = 1 / (p[0] + p[1] + p[2]);
    for (double& share : p) share *= scale;
    return p;
  }
};

Model make_choice(const Spec& spec) {
  const Tastes usual;
  const Tastes tastes{real_between(spec, "mean1", usual.mean1, -3, 3),
                      real_between(spec, "mean2", usual.mean2, -3, 3),
                      real_between(spec, "sd1", usual.sd1, 0.1, 2),
                      real_between(spec, "sd2", usual.sd2, 0.1, 2)};
  const Shares mean = tastes.moment(1);
  const Shares square = tastes.moment(2);
  const Shares cube = tastes.moment(3);
  Model model{.reference = "quadrature",
              .uniforms = 2,
              .simulate = [tastes](Uniforms& u, std::span<double> out) {
                std::ranges::copy(tastes.draw(u), out.begin());
              }};
  for (std::size_t j = 0; j < kChoices; ++j) {
    const double variance = square[j] - mean[j] * mean[j];
    const double third = cube[j] - 3 * mean[j] * variance - std::pow(mean[j], 3);
    model.quantities.push_back({.name = "P[choice " + std::to_string(j + 1) + "]",
                                .truth = mean[j],
                                .variance = variance,
                                .skewness = 1 + std::abs(third) / std::pow(variance, 1.5)});
  }
  return model;
}

/// The simulated log-likelihood of data that hold the exact shares, as a function of mean1.
/// The draws stay fixed while it is maximised, so it is smooth.
struct SimulatedLikelihood {
  Shares observed;
  std::vector<Shares> people;  ///< Their logit probabilities at the true tastes.

  /// Per observation, at the true mean1 plus `offset`.
  [[nodiscard]] double at(double offset) const {
    Shares tilt{};
    for (std::size_t j = 0; j < kChoices; ++j) tilt[j] = std::exp(offset * kFirstAttribute[j]);
    Shares sum{};
    for (const Shares& p : people) {
      const Shares moved = Tastes::normalised({p[0] * tilt[0], p[1] * tilt[1], p[2] * tilt[2]});
      for (std::size_t j = 0; j < kChoices; ++j) sum[j] += moved[j];
    }
    double value = 0;
    for (std::size_t j = 0; j < kChoices; ++j) {
      value += observed[j] * std::log(sum[j] / static_cast<double>(people.size()));
    }
    return value;
  }

  void operator()(Uniforms& u, std::span<double> out) {
    const Tastes tastes;
    for (Shares& person : people) person = tastes.draw(u);
    // Three bounded Newton steps: the start is within a few hundredths of the maximum.
    constexpr double kStep = 1e-3;
    double offset = 0;
    for (int step = 0; step < 3; ++step) {
      const double left = at(offset - kStep);
      const double middle = at(offset);
      const double right = at(offset + kStep);
      if (step == 0) out[1] = middle;
      const double curvature = std::max(2 * middle - left - right, 1e-12);
      offset += std::clamp(kStep * (right - left) / (2 * curvature), -1.0, 1.0);
    }
    out[0] = tastes.mean1 + offset;
  }
};

Model make_fit(const Spec& spec) {
  const std::size_t draws = spec.integer_or("draws", 256, 32, 100'000);
  const auto r = static_cast<double>(draws);
  const Tastes tastes;
  const Shares mean = tastes.moment(1);
  const Shares square = tastes.moment(2);
  // The logarithm of a simulated probability is too low by its relative variance over 2.
  double likelihood = 0;
  for (std::size_t j = 0; j < kChoices; ++j) {
    likelihood += mean[j] * std::log(mean[j]) - (square[j] / mean[j] - mean[j]) / (2 * r);
  }
  return {.quantities =
              {{.name = "maximiser", .truth = tastes.mean1, .tolerance = 0.5 / r, .skewness = 0.5},
               {.name = "log-likelihood",
                .truth = likelihood,
                .tolerance = 0.2 / (r * r),
                .skewness = 3}},
          .reference = "quadrature, allowing for the bias from a finite number of draws",
          .uniforms = 2 * draws,
          .simulate = SimulatedLikelihood{mean, std::vector<Shares>(draws)}};
}

}  // namespace

ModelFamily mixed_logit_family() {
  return {{"mixed-logit",
           "Probabilities of three choices whose two coefficients are normal",
           {{"mean1", "Mean of the first coefficient (default 0.5)"},
            {"mean2", "Mean of the second (default -1)"},
            {"sd1", "Standard deviation of the first, from 0.1 to 2 (default 1)"},
            {"sd2", "Of the second (default 0.5)"}}},
          {{"mixed-logit", 2}},
          make_choice};
}

ModelFamily logit_fit_family() {
  return {{"logit-fit",
           "The simulated likelihood of the mixed logit, and the mean1 that maximises it",
           {{"draws", "Behind each likelihood, from 32 to 100000 (default 256)"}}},
          {{"logit-fit", 16}},
          make_fit};
}

}  // namespace rngscope::models
