#include <algorithm>
#include <array>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

struct Activity {
  int from;
  int to;
  double mean;
  bool normal;  ///< With deviation mean / 4, floored at 0. The others are exponential.
};

/// The San13 example of SSJ.
constexpr std::array<Activity, 13> kActivities{{{0, 1, 13.0, true},
                                                {0, 2, 5.5, true},
                                                {1, 2, 7.0, false},
                                                {1, 3, 5.2, true},
                                                {1, 5, 16.5, false},
                                                {2, 5, 14.7, false},
                                                {3, 6, 10.3, false},
                                                {3, 4, 6.0, false},
                                                {4, 7, 4.0, false},
                                                {4, 5, 20.0, false},
                                                {5, 8, 3.2, true},
                                                {6, 7, 3.2, true},
                                                {7, 8, 16.5, false}}};

/// P[T > 30], P[T > 40] ... P[T > 100]. Each tolerance below is four standard errors.
constexpr std::array kTails{0.9917925305, 0.9112158612, 0.7209219019, 0.4996428196,
                            0.3177035502, 0.1921307010, 0.1130231013, 0.0655368865};
constexpr double kTailTolerance = 2e-6;
constexpr double kValueAtRisk = 133.9834559;

void simulate(Uniforms& u, std::span<double> out) {
  // The activities are listed so that each starts after all that lead to it.
  std::array<double, 9> reached{};
  for (const auto& [from, to, mean, normal] : kActivities) {
    const double scale = normal ? std::max(0.0, 1 + draw_normal(u) / 4) : draw_exponential(u);
    reached[to] = std::max(reached[to], reached[from] + mean * scale);
  }
  out[0] = reached.back();
  out[1] = out[0] > 90 ? 1 : 0;
  out[2] = out[0] > kValueAtRisk ? 1 : 0;
}

Model make_san13(const Spec& /*spec*/) {
  const auto cdf = [](double t) { return 1 - kTails[std::lround(t / 10) - 3]; };
  BinnedLaw law = BinnedLaw::from_cdf(cdf, 30, 100, kTails.size() - 1);
  law.error = 1e-6;
  return {.quantities = {{.name = "duration",
                          .truth = 64.00864148,
                          .tolerance = 2e-5,
                          .variance = 470.77989,
                          .law = std::move(law)},
                         Quantity::probability("P[duration > 90]", kTails[6], kTailTolerance),
                         Quantity::probability("P[duration > 99% quantile]", 0.01, 3e-6)},
          .reference = "stored: conditional Monte Carlo on 24 scramblings of 2^20 Sobol' points",
          .uniforms = kActivities.size(),
          .simulate = simulate};
}

}  // namespace

ModelFamily san13_family() {
  return {{"san13", "The longest path in a network of 13 activities of random duration", {}},
          {{"san13", 32}},
          make_san13};
}

}  // namespace rngscope::models
