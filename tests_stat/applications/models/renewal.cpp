#include <algorithm>

#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// What is known of the number of renewals by time t.
struct RenewalLaw {
  double mean_gap = 0;
  std::vector<double> count_masses;
  std::optional<Quantity> age;
  std::optional<BinnedLaw> residual;
};

/// P[N >= n] is the Irwin-Hall cdf F_n(t), which obeys a recurrence with positive terms.
RenewalLaw uniform_gaps(double t) {
  RenewalLaw law{.mean_gap = 0.5};
  std::vector<double> cdf(static_cast<std::size_t>(t) + 1, 1.0);  // F_n(t - j)
  cdf.push_back(0);
  for (int n = 1; cdf[0] > 1e-31; ++n) {
    const double before = cdf[0];
    for (std::size_t j = 0; j + 1 < cdf.size(); ++j) {
      const double x = t - static_cast<double>(j);
      if (x < n) cdf[j] = (x * cdf[j] + (n - x) * cdf[j + 1]) / n;
    }
    law.count_masses.push_back(std::max(0.0, before - cdf[0]));
  }
  return law;
}

/// Every second event of a Poisson process is a renewal.
RenewalLaw erlang_gaps(double t) {
  const std::vector<double> events = poisson_masses(t);
  RenewalLaw law{.mean_gap = 2, .count_masses = std::vector<double>(events.size() / 2 + 1)};
  for (std::size_t k = 0; k < events.size(); ++k) law.count_masses[k / 2] += events[k];

  // The chance of no renewal in (from, from + x], which depends on the parity of the events so far.
  const auto quiet = [](double from, double x) {
    return std::exp(-x) * (1 + x * (1 + std::exp(-2 * from)) / 2);
  };
  const auto older = [&](double x) { return quiet(t - x, x); };
  law.age = {.name = "age",
             .truth = simpson_rule(older, 0, std::min(t, 40.0), 8000),
             .skewness = 2 + 4 / t,
             .law = BinnedLaw::from_cdf([&](double x) { return 1 - older(x); }, 0,
                                        std::min(0.99 * t, 8.0))};
  law.residual = BinnedLaw::from_cdf([&](double x) { return 1 - quiet(t, x); }, 0, 8);
  return law;
}

double square(double z) { return z * z; }

Model make_renewal(const Spec& spec) {
  const bool erlang = spec.choice<bool>("gaps", {{"erlang2", true}, {"uniform", false}});
  const double t = real_between(spec, "t", 10, 0.1, 5000);
  const RenewalLaw law = erlang ? erlang_gaps(t) : uniform_gaps(t);
  const Quantity count = Quantity::count("renewals", law.count_masses);
  const double mean = *count.truth;
  const double deviation = std::sqrt(*count.variance);

  // The central limit theorem is checked through the exact moments of the standardised count.
  Model model{
      .quantities = {count,
                     Quantity::of_standardised("standardised variance", law.count_masses, square),
                     Quantity::of_standardised("skewness", law.count_masses, skewness_term),
                     {.name = "residual life",
                      .truth = law.mean_gap * (mean + 1) - t,
                      .law = law.residual}},
      .reference = "the exact law of the count, and Wald's identity",
      .uniforms = (law.count_masses.size() + 1) * (erlang ? 2 : 1)};
  if (law.age) model.quantities.push_back(*law.age);
  model.simulate = [=](Uniforms& u, std::span<double> out) {
    const auto gap = [&] {
      const double first = u();
      return erlang ? -std::log((1 - first) * (1 - u())) : first;
    };
    double last = 0;
    double next = gap();
    int renewals = 0;
    for (; next <= t; ++renewals) {
      last = next;
      next += gap();
    }
    const double z = (renewals - mean) / deviation;
    out[0] = renewals;
    out[1] = square(z);
    out[2] = skewness_term(z);
    out[3] = next - t;
    if (erlang) out[4] = t - last;
  };
  return model;
}

}  // namespace

ModelFamily renewal_family() {
  return {{"renewal",
           "A renewal process: its count, the central limit theorem, age and residual life",
           {{"gaps", "erlang2 (default), or uniform on (0, 1)"},
            {"t", "The time at which it is observed, from 0.1 to 5000 (default 10)"}}},
          {{"renewal:gaps=uniform,t=1", 6}, {"renewal:t=10", 12}, {"renewal:t=100", 96}},
          make_renewal};
}

}  // namespace rngscope::models
