#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// Y1 and Y2 are normal with mean 1 and variance 1. The payoff is Y1 + Y2 - 1, if Y1 <= a and
/// Y1 + Y2 >= b. Importance sampling draws both given that this happens.
Model make_two_normals(const Spec& spec) {
  const double a = real_between(spec, "a", 0.5, -2, 4);
  const double b = real_between(spec, "b", 2, 1, 5);
  const bool conditioned = spec.choice<bool>("method", {{"importance", true}, {"crude", false}});
  const double first_chance = gaussian_cdf(a - 1);

  // With scores z1 and z2, the payoff is c + z2 for c = z1 + 1, if z2 >= b - 2 - z1.
  const auto expect = [&](auto given) {
    const auto integrand = [&](double z1) {
      const double edge = b - 2 - z1;
      return gaussian_density(z1) *
             given(z1 + 1, edge, gaussian_cdf(-edge), gaussian_density(edge));
    };
    return simpson_rule(integrand, -10, a - 1, 8000);
  };
  const double mean =
      expect([](double c, double, double tail, double phi) { return c * tail + phi; });
  const double square = expect([&](double c, double edge, double tail, double phi) {
    return ((c * c + 1) * tail + (2 * c + edge) * phi) * (conditioned ? first_chance * tail : 1);
  });

  const auto simulate = [=](Uniforms& u, std::span<double> out) {
    if (conditioned) {
      const double z1 = normal_quantile(u() * first_chance);
      const double second_chance = gaussian_cdf(z1 + 2 - b);
      out[0] = (z1 + 1 - normal_quantile(u() * second_chance)) * first_chance * second_chance;
    } else {
      const double y1 = 1 + draw_normal(u);
      const double sum = y1 + 1 + draw_normal(u);
      out[0] = y1 <= a && sum >= b ? sum - 1 : 0;
    }
  };
  return {.quantities = {{.name = "payoff",
                          .truth = mean,
                          .variance = square - mean * mean,
                          .skewness = 1 + 1.5 * std::sqrt(square) / mean}},
          .reference = "quadrature",
          .uniforms = 2,
          .simulate = simulate};
}

}  // namespace

ModelFamily two_normals_family() {
  return {{"two-normals",
           "The payoff Y1 + Y2 - 1 of two normals, if Y1 <= a and Y1 + Y2 >= b",
           {{"method", "importance (default) or crude"},
            {"a", "From -2 to 4 (default 0.5)"},
            {"b", "From 1 to 5 (default 2)"}}},
          {{"two-normals", 2}, {"two-normals:method=crude", 2}},
          make_two_normals};
}

}  // namespace rngscope::models
