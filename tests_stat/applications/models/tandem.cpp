#include <algorithm>

#include "rngscope/tests_stat/applications/models/models.hpp"

namespace rngscope::models {
namespace {

/// Two single servers in series, with exponential times. The second station holds `capacity`
/// customers, its server included. When it is full, the first server waits after its service
/// (production blocking) or before it (communication blocking).
struct Tandem {
  double lambda = 1;
  double first_rate = 2;
  double second_rate = 2.5;
  std::size_t capacity = 2;
  bool production = true;
  std::size_t customers = 0;
  bool restarts = true;  ///< Each replication starts empty; else it goes on from the last.

  // Times count from the latest arrival, so that they stay small.
  double first_free = 0;
  double second_free = 0;
  std::vector<double> departures;  ///< Of the latest `capacity` customers, as a ring.
  std::size_t oldest = 0;

  void fields(Archive& archive) { archive(first_free, second_free, departures, oldest); }

  void operator()(Uniforms& u, std::span<double> out) {
    if (restarts) {
      first_free = second_free = 0;
      std::ranges::fill(departures, 0);
    }
    double now = 0;
    double wait = 0;
    double blocked = 0;
    for (std::size_t i = 0; i < customers; ++i) {
      now += draw_exponential(u) / lambda;
      const double service = draw_exponential(u) / first_rate;
      const double start = std::max(now, first_free);
      const double delay = std::max(0.0, departures[oldest] - start - (production ? service : 0));
      first_free = start + service + delay;
      const double second_start = std::max(first_free, second_free);
      departures[oldest] = second_free = second_start + draw_exponential(u) / second_rate;
      oldest = oldest + 1 == capacity ? 0 : oldest + 1;
      wait += start - now + second_start - first_free;
      blocked += delay;
    }
    first_free -= now;
    second_free -= now;
    for (double& time : departures) time -= now;
    out[0] = wait / static_cast<double>(customers);
    out[1] = blocked / static_cast<double>(customers);
  }
};

constexpr std::size_t kTransientCustomers = 50;
/// Some 200 times the correlation time of the default system's waits.
constexpr std::size_t kSteadyBatch = 8192;

void add_stored_truths(const Tandem& queue, Quantity& wait, Quantity& blocked) {
  if (queue.restarts) {
    wait.truth = queue.production ? 0.729030106352 : 0.892580678662;
    wait.variance = queue.production ? 0.227626404689 : 0.444244956758;
    blocked.truth = queue.production ? 0.043967876230 : 0.086633481953;
    blocked.variance = queue.production ? 0.00105024300846 : 0.00209224659771;
  } else {
    wait.truth = queue.production ? 0.814965777269 : 1.064344345310;
    blocked.truth = queue.production ? 0.047840483071 : 0.095216783217;
  }
  wait.tolerance = blocked.tolerance = 1e-11;
}

Model make_tandem(const Spec& spec) {
  const Tandem usual;
  Tandem queue{
      .lambda = real_between(spec, "lambda", usual.lambda, 1e-6, 1e6),
      .first_rate = real_between(spec, "mu1", usual.first_rate, 1e-6, 1e6),
      .second_rate = real_between(spec, "mu2", usual.second_rate, 1e-6, 1e6),
      .capacity = spec.integer_or("capacity", usual.capacity, 1, 1000),
      .production = spec.choice<bool>("blocking", {{"production", true}, {"communication", false}}),
      .restarts = spec.choice<bool>("regime", {{"transient", true}, {"steady", false}})};
  queue.customers = queue.restarts ? kTransientCustomers : kSteadyBatch;
  queue.departures.resize(queue.capacity);

  const double skewness = queue.restarts ? 3 : 0.5;
  Model model{.quantities = {{.name = "average wait", .skewness = skewness},
                             {.name = "average blocked time", .skewness = skewness}},
              .reference = "none: only the default rates and capacity have stored answers",
              .uniforms = 3 * queue.customers,
              .warm_up = queue.restarts ? 0U : 1U,
              .simulate = queue};
  if (queue.lambda == usual.lambda && queue.first_rate == usual.first_rate &&
      queue.second_rate == usual.second_rate && queue.capacity == usual.capacity) {
    model.reference = "stored: the Markov chain, solved to 1e-11";
    add_stored_truths(queue, model.quantities[0], model.quantities[1]);
  }
  return model;
}

}  // namespace

ModelFamily tandem_family() {
  return {{"tandem",
           "Two queues in series with a finite buffer between them",
           {{"blocking", "production (default) or communication"},
            {"regime", "transient (default): the first 50 customers; steady: by batch means"},
            {"lambda", "Arrival rate (default 1)"},
            {"mu1", "First service rate (default 2)"},
            {"mu2", "Second service rate (default 2.5)"},
            {"capacity", "Of the second station, with its server (default 2)"}}},
          {{"tandem", 16},
           {"tandem:blocking=communication", 16},
           {"tandem:regime=steady", 24},
           {"tandem:blocking=communication,regime=steady", 24}},
          make_tandem};
}

}  // namespace rngscope::models
