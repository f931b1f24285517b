#include <numbers>

#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

using std::numbers::pi;

double circle(double x) { return std::sqrt((1 - x) * (1 + x)); }

/// The variance of g(U) for a uniform U. The substitution u = sin(angle)^2 smooths the circle's
/// square root at either end.
double variance_of(const RealFunction& g) {
  const auto moment = [&](int power) {
    const auto integrand = [&](double angle) {
      return std::pow(g(std::pow(std::sin(angle), 2)), power) * std::sin(2 * angle);
    };
    return simpson_rule(integrand, 0, pi / 2, 2000);
  };
  return moment(2) - std::pow(moment(1), 2);
}

Quantity quarter_pi(double variance) {
  return {.name = "pi/4", .truth = pi / 4, .variance = variance, .skewness = 3};
}

template <class Estimator>
Model from_one_uniform(Estimator estimator) {
  return {.quantities = {quarter_pi(variance_of(estimator))},
          .simulate = [estimator](Uniforms& u, std::span<double> out) { out[0] = estimator(u()); }};
}

Model hit_or_miss() {
  return {.quantities = {Quantity::probability("pi/4", pi / 4)},
          .uniforms = 2,
          .simulate = [](Uniforms& u, std::span<double> out) {
            const double x = u();
            const double y = u();
            out[0] = x * x + y * y <= 1 ? 1 : 0;
          }};
}

Model sample_mean() { return from_one_uniform(circle); }

/// Draws from the density 3/2 - x.
Model importance() {
  return from_one_uniform([](double u) {
    const double x = (3 - std::sqrt(9 - 8 * u)) / 2;
    return circle(x) / (1.5 - x);
  });
}

/// Two halves. One draw on the left for five on the right is Neyman's allocation to three digits.
Model stratified() {
  static constexpr int kRightDraws = 5;
  const auto left = [](double u) { return circle(u / 2) / 2; };
  const auto right = [](double u) { return circle((1 + u) / 2) / 2; };
  return {.quantities = {quarter_pi(variance_of(left) + variance_of(right) / kRightDraws)},
          .uniforms = 1 + kRightDraws,
          .simulate = [=](Uniforms& u, std::span<double> out) {
            out[0] = left(u());
            for (int i = 0; i < kRightDraws; ++i) out[0] += right(u()) / kRightDraws;
          }};
}

/// The control (1 - U)^2 has mean 1/3, variance 4/45 and covariance 11 pi / 48 - 2/3.
Model control() {
  static constexpr double kCoefficient = (11 * pi / 48 - 2.0 / 3) * 45 / 4;
  return from_one_uniform(
      [](double u) { return circle(u) - kCoefficient * ((1 - u) * (1 - u) - 1.0 / 3); });
}

Model antithetic() {
  return from_one_uniform([](double u) { return (circle(u) + circle(1 - u)) / 2; });
}

Model make_pi4(const Spec& spec) {
  return spec.choice<Model (*)()>("method", {{"hit-or-miss", hit_or_miss},
                                             {"mean", sample_mean},
                                             {"importance", importance},
                                             {"stratified", stratified},
                                             {"control", control},
                                             {"antithetic", antithetic}})();
}

}  // namespace

ModelFamily pi4_family() {
  return {
      {"pi4",
       "The area of a quarter circle, by six methods",
       {{"method", "hit-or-miss (default), mean, importance, stratified, control or antithetic"}}},
      {{"pi4:method=hit-or-miss", 4},
       {"pi4:method=mean"},
       {"pi4:method=importance"},
       {"pi4:method=stratified", 4},
       {"pi4:method=control"},
       {"pi4:method=antithetic"}},
      make_pi4};
}

}  // namespace rngscope::models
