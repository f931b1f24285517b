#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// P[Y > level] for a unit exponential, drawn at the slower rate that minimises the variance.
Model make_exponential_tail(const Spec& spec) {
  const double level = real_between(spec, "level", 4, 0.1, 100);
  const double rate = 1 + 1 / level - std::sqrt(1 + 1 / (level * level));
  const double truth = std::exp(-level);
  const double relative_square = std::exp(rate * level) / (rate * (2 - rate));
  return {.quantities = {{.name = "P[Y > level]",
                          .truth = truth,
                          .variance = truth * truth * (relative_square - 1),
                          .skewness = 1.5 * std::sqrt(relative_square)}},
          .simulate = [level, rate](Uniforms& u, std::span<double> out) {
            const double y = draw_exponential(u) / rate;
            out[0] = y > level ? std::exp((rate - 1) * y) / rate : 0;
          }};
}

}  // namespace

ModelFamily exponential_tail_family() {
  return {{"exp-tail",
           "An exponential tail by importance sampling",
           {{"level", "From 0.1 to 100 (default 4)"}}},
          {{"exp-tail"}},
          make_exponential_tail};
}

}  // namespace rngscope::models
