#include <numbers>

#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

using std::numbers::pi;

/// The integral of f over [0, end], and a second estimator of it from one uniform.
struct TestIntegral {
  double (*f)(double x);
  double end;
  double value;
  double (*alternative)(double u);
  double alternative_square;  ///< The second moment of `alternative`.
};

double cosine(double x) { return std::cos(pi * x / 2); }
double cubic_gauss(double x) { return (x * x * x + x) * std::exp(-x * x); }

/// Importance sampling from the density 3 (1 - x^2) / 2.
TestIntegral cosine_integral() {
  static constexpr auto weighted = [](double x) {
    return x < 1 ? std::sin(pi * (1 - x) / 2) / (1.5 * (1 - x) * (1 + x)) : pi / 6;
  };
  return {cosine, 1, 2 / pi, [](double u) { return weighted(2 * std::sin(std::asin(u) / 3)); },
          simpson_rule([](double x) { return cosine(x) * weighted(x); }, 0, 1, 2000)};
}

/// Importance sampling from the density 2 x exp(-x^2), under which x^2 is exponential.
TestIntegral cubic_gauss_integral() {
  const auto weighted = [](double u) {
    const double square = -std::log(1 - u);
    return square <= 16 ? (1 + square) / 2 : 0;
  };
  return {cubic_gauss, 4, 1 - 9 * std::exp(-16), weighted, (5 - 325 * std::exp(-16)) / 4};
}

/// Counting the normal variates in [0, 2], which is sampling from the integrand's own density.
TestIntegral normal_integral() {
  const double value = gaussian_cdf(2) - 0.5;
  const auto inside = [](double u) { return std::abs(normal_quantile(u) - 1) <= 1 ? 1.0 : 0.0; };
  return {gaussian_density, 2, value, inside, value};
}

Model make_integral(const Spec& spec) {
  const TestIntegral test =
      spec.choice<TestIntegral (*)()>("f", {{"cosine", cosine_integral},
                                            {"cubic-gauss", cubic_gauss_integral},
                                            {"normal", normal_integral}})();
  const bool plain = spec.choice<bool>("method", {{"mean", true}, {"importance", false}});
  const auto squared = [&](double x) { return test.end * std::pow(test.f(x), 2); };
  const double square = plain ? simpson_rule(squared, 0, test.end, 2000) : test.alternative_square;
  return {.quantities = {{.name = "integral",
                          .truth = test.value,
                          .variance = square - test.value * test.value}},
          .simulate = [test, plain](Uniforms& u, std::span<double> out) {
            out[0] = plain ? test.end * test.f(test.end * u()) : test.alternative(u());
          }};
}

}  // namespace

ModelFamily integral_family() {
  return {{"integral",
           "Test integrals in one dimension",
           {{"f",
             "cosine (default): cos(pi x / 2) on [0, 1]; cubic-gauss: (x^3 + x) exp(-x^2) on "
             "[0, 4]; normal: the normal density on [0, 2]"},
            {"method", "mean (default) or importance"}}},
          {{"integral:f=cosine"},
           {"integral:f=cosine,method=importance"},
           {"integral:f=cubic-gauss"},
           {"integral:f=cubic-gauss,method=importance"},
           {"integral:f=normal"},
           {"integral:f=normal,method=importance"}},
          make_integral};
}

}  // namespace rngscope::models
