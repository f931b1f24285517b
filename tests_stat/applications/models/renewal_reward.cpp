#include <algorithm>

#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

constexpr double kHorizon = 100;

/// A part is replaced when it fails or reaches the age `limit`.
struct Replacement {
  double (*lifetime)(double u);
  double (*survival)(double age);
  double (*earned)(double age);  ///< By a part, up to that age.
  double (*earning_rate)(double age);
  double limit;
  double at_failure;  ///< The reward for each kind of replacement.
  double at_limit;
};

/// The mean reward per unit of time until the horizon. With cycles of length L and reward R, the
/// total is rate * t + (rate E[L^2] / 2 - E[R L] + E[integral of what was earned]) / E[L], and a
/// remainder that falls exponentially with t.
double reward_rate(const Replacement& part) {
  const auto over_life = [&](const RealFunction& f) {
    return simpson_rule([&](double age) { return f(age) * part.survival(age); }, 0, part.limit,
                        8000);
  };
  const double survives = part.survival(part.limit);
  const double length = over_life([](double) { return 1; });
  const double reward =
      over_life(part.earning_rate) + part.at_failure * (1 - survives) + part.at_limit * survives;
  const double rate = reward / length;
  const double offset =
      over_life([&](double age) { return age * (rate - part.earning_rate(age)); }) -
      part.at_failure * length - (part.at_limit - part.at_failure) * survives * part.limit;
  return rate + offset / (length * kHorizon);
}

Model reward_model(std::string name, const Replacement& part, std::size_t most_cycles) {
  const auto simulate = [part](Uniforms& u, std::span<double> out) {
    double total = 0;
    for (double left = kHorizon; left > 0;) {
      const double life = part.lifetime(u());
      const double length = std::min(life, part.limit);
      total += part.earned(std::min(length, left));
      if (length <= left) total += life < part.limit ? part.at_failure : part.at_limit;
      left -= length;
    }
    out[0] = total / kHorizon;
  };
  return {.quantities = {{.name = std::move(name),
                          .truth = reward_rate(part),
                          .tolerance = 1e-6,
                          .skewness = 1}},
          .reference = "the renewal-reward expansion, by quadrature",
          .uniforms = most_cycles,
          .simulate = simulate};
}

Model make_age_replacement(const Spec& spec) {
  const auto nothing = [](double /*age*/) { return 0.0; };
  return reward_model("cost per unit time",
                      {.lifetime = [](double u) { return std::sqrt(u); },
                       .survival = [](double age) { return 1 - age * age; },
                       .earned = nothing,
                       .earning_rate = nothing,
                       .limit = real_between(spec, "limit", 0.5, 0.3, 1),
                       .at_failure = real_between(spec, "failure", 5, 0.1, 100),
                       .at_limit = real_between(spec, "planned", 1, 0.1, 100)},
                      500);
}

Model make_power_plant(const Spec& spec) {
  const double cost = real_between(spec, "cost", 0.2, 0, 100);
  return reward_model("profit per unit time",
                      {.lifetime = [](double u) { return -std::log(1 - u); },
                       .survival = [](double age) { return std::exp(-age); },
                       .earned = [](double age) { return 1 - std::exp(-age); },
                       .earning_rate = [](double age) { return std::exp(-age); },
                       .limit = real_between(spec, "limit", 10, 0.5, 20),
                       .at_failure = -cost,
                       .at_limit = -cost},
                      500);
}

}  // namespace

ModelFamily age_replacement_family() {
  return {{"age-replacement",
           "Replacing a part whose life has density 2x on (0, 1), for 100 units of time",
           {{"limit", "The age at which it is replaced, from 0.3 to 1 (default 0.5)"},
            {"failure", "The cost of a failure (default 5)"},
            {"planned", "The cost of a planned replacement (default 1)"}}},
          {{"age-replacement", 32}},
          make_age_replacement};
}

ModelFamily power_plant_family() {
  return {{"power-plant",
           "Renewal reward: a plant with an exponential life that earns exp(-age)",
           {{"limit", "The age at which it is replaced, from 0.5 to 20 (default 10)"},
            {"cost", "Of a replacement (default 0.2)"}}},
          {{"power-plant", 12}},
          make_power_plant};
}

}  // namespace rngscope::models
