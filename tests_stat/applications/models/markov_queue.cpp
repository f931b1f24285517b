#include <algorithm>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// Poisson arrivals, exponential services, first come first served. Each replication starts in the
/// steady state, so replications are independent and need no warm-up.
struct MarkovQueue {
  std::size_t servers = 1;
  double lambda = 0;
  double mu = 1;
  std::size_t customers = 0;
  std::vector<double> found_cdf;  ///< P[an arrival finds at most k customers], for k < servers.

  MarkovQueue(const Spec& spec, std::size_t server_count, double usual_load)
      : servers{server_count},
        mu{real_between(spec, "mu", 1, 1e-6, 1e6)},
        customers{spec.integer_or("customers", 128, 1, 100'000)} {
    const double capacity = static_cast<double>(servers) * mu;
    lambda = real_between(spec, "lambda", usual_load * capacity, capacity / 100, capacity * 0.99);
    double term = 1;
    double total = 0;
    for (std::size_t k = 1; k <= servers; ++k) {
      found_cdf.push_back(total += term);
      term *= lambda / mu / static_cast<double>(k);
    }
    total += term / (1 - lambda / capacity);
    for (double& p : found_cdf) p /= total;
    erlang_c = 1 - found_cdf.back();
    decay = capacity - lambda;
  }

  double erlang_c = 0;  ///< P[wait > 0]
  double decay = 0;     ///< The rate of a positive wait, which is exponential.

  [[nodiscard]] double stationary_wait(double u) const {
    return std::max(0.0, std::log(erlang_c / (1 - u)) / decay);
  }

  [[nodiscard]] Model model() const {
    const double mean = erlang_c / decay;
    const double skewness = 3 / std::sqrt(erlang_c);
    const auto cdf = [&](double w) { return 1 - erlang_c * std::exp(-decay * w); };
    return {.quantities = {{.name = "average wait", .truth = mean, .skewness = skewness + 1},
                           {.name = "share who wait", .truth = erlang_c, .skewness = skewness},
                           {.name = "last wait",
                            .truth = mean,
                            .variance = mean * (2 - erlang_c) / decay,
                            .skewness = skewness,
                            .law = BinnedLaw::from_cdf(cdf, 0, 6 / decay)}},
            .reference = "Erlang's C formula",
            .uniforms = servers + 2 * customers};
  }

  /// Follows the customers, given the function that lets one pass and returns the next's wait.
  template <class NextWait>
  void serve(NextWait next_wait, Uniforms& u, std::span<double> out) const {
    double wait = 0;
    double total = 0;
    int waiting = 0;
    for (std::size_t i = 0; i < customers; ++i) {
      const double service = draw_exponential(u) / mu;
      wait = next_wait(service, draw_exponential(u) / lambda);
      total += wait;
      waiting += wait > 0 ? 1 : 0;
    }
    out[0] = total / static_cast<double>(customers);
    out[1] = waiting / static_cast<double>(customers);
    out[2] = wait;
  }
};

Model make_mm1(const Spec& spec) {
  const MarkovQueue queue{spec, 1, 0.5};
  Model model = queue.model();
  model.simulate = [queue](Uniforms& u, std::span<double> out) {
    const auto lindley = [wait = queue.stationary_wait(u())](double service, double gap) mutable {
      return wait = std::max(0.0, wait + service - gap);
    };
    queue.serve(lindley, u, out);
  };
  return model;
}

Model make_mms(const Spec& spec) {
  const MarkovQueue queue{spec, spec.integer_or("servers", 3, 1, 64), 2.0 / 3};
  Model model = queue.model();
  model.simulate = [queue, free_at = std::vector<double>(queue.servers)](
                       Uniforms& u, std::span<double> out) mutable {
    // When the first customer starts service, the other busy servers are memoryless.
    const double state = u();
    const std::size_t found =
        std::ranges::lower_bound(queue.found_cdf, state) - queue.found_cdf.begin();
    free_at[0] = queue.stationary_wait(state);
    for (std::size_t k = 1; k < queue.servers; ++k) {
      const double residual = draw_exponential(u) / queue.mu;
      free_at[k] = k <= found ? free_at[0] + residual : 0;
    }
    const auto next_wait = [&, now = 0.0, server = free_at.begin()](double service,
                                                                    double gap) mutable {
      *server = std::max(*server, now) + service;
      now += gap;
      server = std::ranges::min_element(free_at);
      return std::max(0.0, *server - now);
    };
    queue.serve(next_wait, u, out);
  };
  return model;
}

}  // namespace

ModelFamily mm1_family() {
  return {{"mm1",
           "The M/M/1 queue in steady state, by Lindley's recurrence",
           {{"lambda", "Arrival rate, from 1% to 99% of mu (default half of it)"},
            {"mu", "Service rate (default 1)"},
            {"customers", "In each replication (default 128)"}}},
          {{"mm1", 32}, {"mm1:lambda=0.8", 32}},
          make_mm1};
}

ModelFamily mms_family() {
  return {{"mms",
           "The M/M/s queue in steady state",
           {{"servers", "From 1 to 64 (default 3)"},
            {"lambda", "Arrival rate, from 1% to 99% of servers * mu (default two thirds of it)"},
            {"mu", "Service rate of each server (default 1)"},
            {"customers", "In each replication (default 128)"}}},
          {{"mms", 32}},
          make_mms};
}

}  // namespace rngscope::models
