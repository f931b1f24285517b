#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

constexpr double kArrivalRate = 1;
constexpr double kClaimRate = 0.5;

/// An insurer earns premiums at rate c and pays exponential claims at Poisson times. Twisting both
/// laws by Lundberg's exponent makes ruin certain, and the likelihood ratio is the estimator.
Model make_ruin(const Spec& spec) {
  const double premium = real_between(spec, "c", 10, 2.5, 100);
  const double reserve = real_between(spec, "reserve", 200, 1, 400);
  const double theta = kClaimRate - kArrivalRate / premium;
  const double claim = 1 / (kClaimRate - theta);
  const double income = premium / (kArrivalRate + premium * theta);

  // The deficit at ruin is exponential with the twisted mean, which gives every moment.
  const auto moment = [&](int k) {
    return std::exp(-k * theta * reserve) / (1 + k * theta * claim);
  };
  const double drift = claim - income;
  // Chernoff's bound at theta / 2 on the chance of surviving this many claims is 1e-31.
  const double shrink = (1 + theta * claim / 2) * (1 - theta * income / 2);
  const double most_claims = (72 + theta * reserve / 2) / std::log(shrink);

  const auto simulate = [=](Uniforms& u, std::span<double> out) {
    double loss = 0;
    int claims = 0;
    for (; loss <= reserve; ++claims) {
      loss -= income * draw_exponential(u);
      loss += claim * draw_exponential(u);
    }
    out[0] = std::exp(-theta * loss);
    out[1] = claims;
  };
  return {.quantities = {{.name = "P[ruin]",
                          .truth = moment(1),
                          .variance = moment(2) - moment(1) * moment(1),
                          .skewness = 1 + std::sqrt(theta * claim)},
                         {.name = "claims until ruin",
                          .truth = (reserve + claim) / drift,
                          .skewness = 2 + 4 * claim / std::sqrt(drift * (reserve + claim))}},
          .reference = "closed form, and Wald's identity",
          .uniforms = 2 * static_cast<std::size_t>(std::ceil(most_claims)),
          .simulate = simulate};
}

}  // namespace

ModelFamily ruin_family() {
  return {{"ruin",
           "An insurer's ruin by importance sampling, down to 3.6e-36",
           {{"c", "Premium rate, from 2.5 to 100 (default 10); claims cost 2 per unit of time"},
            {"reserve", "At the start, from 1 to 400 (default 200)"}}},
          {{"ruin:c=3", 32}, {"ruin:c=5", 16}, {"ruin:c=10", 8}},
          make_ruin};
}

}  // namespace rngscope::models
