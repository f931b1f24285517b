#include "rngscope/analysis/estimators/variance_reduction.hpp"

#include <algorithm>
#include <cmath>

#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kFewestTerms = 2;

void require_terms(std::uint64_t count, const char* what) {
  if (count < kFewestTerms) refuse("a standard error needs 2 {}, got {}", what, count);
}

void require_partition(std::span<const Stratum> strata) {
  double total = 0;
  for (const Stratum& stratum : strata) {
    if (std::isnan(stratum.probability) || stratum.probability <= 0) {
      refuse("strata: a probability is {}; each must be positive", stratum.probability);
    }
    total += stratum.probability;
  }
  if (std::abs(total - 1) > 1e-9) refuse("strata: the probabilities add up to {}, not 1", total);
}

}  // namespace

Estimate hit_or_miss(const RealFunction& f, const BoundingBox& box, Uniforms& uniforms,
                     std::uint64_t points) {
  const double area = (box.to - box.from) * box.height;
  const bool is_box = box.height > 0 && area > 0 && std::isfinite(area);
  if (!is_box) refuse("hit or miss: the box needs from < to and a positive height");
  const auto throw_point = [&](Uniforms& u) {
    const double x = std::lerp(box.from, box.to, u());
    const double y = f(x);
    const bool inside = y >= 0 && y <= box.height;
    if (!inside) refuse("hit or miss: f({}) = {} is outside [0, {}]", x, y, box.height);
    return u() * box.height <= y ? area : 0.0;
  };
  return replicate(throw_point, uniforms, points);
}

Estimate importance_sampling(const WeightedSimulation& simulation, Uniforms& uniforms,
                             std::uint64_t draws) {
  const auto weighted = [&](Uniforms& u) {
    const WeightedDraw draw = simulation(u);
    return draw.value * draw.weight;
  };
  return replicate(weighted, uniforms, draws);
}

Estimate self_normalised_importance_sampling(const WeightedSimulation& simulation,
                                             Uniforms& uniforms, std::uint64_t draws) {
  require_terms(draws, "draws");
  // The variance is the sum of w^2 (x - mean)^2 over (sum of w)^2. Its numerator is kept centred
  // on the mean under the weights w^2, and moved to the estimate at the end.
  double weights = 0;
  double mean = 0;
  double squared_weights = 0;
  double centre = 0;
  double squares = 0;
  for (std::uint64_t i = 0; i < draws; ++i) {
    const auto [value, weight] = simulation(uniforms);
    if (std::isnan(weight) || weight < 0) refuse("importance sampling: a weight is {}", weight);
    if (weight * weight == 0) continue;
    weights += weight;
    mean += (value - mean) * (weight / weights);
    squared_weights += weight * weight;
    const double deviation = value - centre;
    centre += deviation * (weight * weight / squared_weights);
    squares += weight * weight * deviation * (value - centre);
  }
  if (weights == 0)
    refuse("importance sampling: every weight is 0; the proposal misses the target");
  squares += squared_weights * (centre - mean) * (centre - mean);
  return {mean, std::sqrt(squares) / weights, draws};
}

std::vector<std::uint64_t> proportional_allocation(std::span<const Stratum> strata,
                                                   std::uint64_t draws) {
  return neyman_allocation(strata, std::vector<double>(strata.size(), 1.0), draws);
}

std::vector<std::uint64_t> neyman_allocation(std::span<const Stratum> strata,
                                             std::span<const double> deviations,
                                             std::uint64_t draws) {
  require_partition(strata);
  if (deviations.size() != strata.size()) {
    refuse("strata: {} standard deviations for {} strata", deviations.size(), strata.size());
  }
  if (draws < kFewestTerms * strata.size()) {
    refuse("strata: needs 2 draws for each of {}, got {}", strata.size(), draws);
  }
  std::vector<double> cumulative(strata.size());
  double total = 0;
  for (std::size_t i = 0; i < strata.size(); ++i) {
    if (!std::isfinite(deviations[i]) || deviations[i] < 0) {
      refuse("strata: a standard deviation is {}", deviations[i]);
    }
    cumulative[i] = total += strata[i].probability * deviations[i];
  }
  if (total == 0) refuse("strata: every standard deviation is 0; allocate proportionally");
  // Rounding the running totals makes the shares add up exactly.
  std::vector<std::uint64_t> shares(strata.size());
  std::uint64_t given = 0;
  for (std::size_t i = 0; i < strata.size(); ++i) {
    const auto wanted =
        static_cast<std::uint64_t>(std::round(cumulative[i] / total * static_cast<double>(draws)));
    const std::uint64_t kept = kFewestTerms * (strata.size() - 1 - i);
    shares[i] = std::clamp(wanted, given + kFewestTerms, draws - kept) - given;
    given += shares[i];
  }
  return shares;
}

Estimate stratified_sampling(std::span<const Stratum> strata,
                             std::span<const std::uint64_t> allocation, Uniforms& uniforms) {
  require_partition(strata);
  if (allocation.size() != strata.size()) {
    refuse("strata: {} shares for {} strata", allocation.size(), strata.size());
  }
  require_terms(std::ranges::min(allocation), "draws in each stratum");
  Estimate total;
  for (std::size_t i = 0; i < strata.size(); ++i) {
    const Estimate part = replicate(strata[i].simulation, uniforms, allocation[i]);
    total.value += strata[i].probability * part.value;
    total.standard_error =
        std::hypot(total.standard_error, strata[i].probability * part.standard_error);
    total.count += part.count;
  }
  return total;
}

Estimate antithetic_variates(const Simulation& simulation, std::size_t dimension,
                             Uniforms& uniforms, std::uint64_t pairs) {
  std::vector<double> point(dimension);
  Uniforms replay;
  const auto pair_average = [&](Uniforms& u) {
    u.fill(point);
    replay.reset(point);
    const double direct = simulation(replay);
    for (double& coordinate : point) coordinate = 1 - coordinate;
    replay.reset(point);
    return (direct + simulation(replay)) / 2;
  };
  return replicate(pair_average, uniforms, pairs);
}

double PairedEstimate::variance_reduction() const {
  return (first.variance_per_term() + second.variance_per_term()) / difference.variance_per_term();
}

PairedEstimate common_random_numbers(const Simulation& first, const Simulation& second,
                                     std::size_t dimension, Uniforms& uniforms,
                                     std::uint64_t replications) {
  std::vector<double> point(dimension);
  Uniforms replay;
  Tally firsts;
  Tally seconds;
  const auto observe = [&](const Simulation& simulation, Tally& tally) {
    replay.reset(point);
    const double output = simulation(replay);
    tally.add(output);
    return output;
  };
  const auto subtract = [&](Uniforms& u) {
    u.fill(point);
    const double base = observe(first, firsts);
    return observe(second, seconds) - base;
  };
  const Estimate difference = replicate(subtract, uniforms, replications);
  return {firsts.estimate(), seconds.estimate(), difference};
}

void RqmcTally::add(const Tally& outputs) {
  if (outputs.count() == 0 || outputs.count() * averages_.count() != outputs_.count()) {
    refuse("randomised QMC: every randomisation needs the same, positive number of points");
  }
  averages_.add(outputs.mean());
  outputs_.merge(outputs);
}

double RqmcTally::variance_per_point() const {
  return averages_.variance() * static_cast<double>(outputs_.count()) /
         static_cast<double>(averages_.count());
}

double RqmcTally::monte_carlo_variance() const {
  // The mean square about the grand average falls short by the variance of that average.
  const auto n = static_cast<double>(outputs_.count());
  return outputs_.variance() * (n - 1) / n +
         averages_.variance() / static_cast<double>(averages_.count());
}

RqmcTally randomly_shifted_qmc(const Simulation& simulation, std::span<const double> points,
                               std::size_t dimension, Uniforms& uniforms, std::uint64_t shifts) {
  require_terms(shifts, "shifts");
  if (dimension == 0 || points.empty() || points.size() % dimension != 0) {
    refuse("randomised QMC: {} coordinates are not points of dimension {}", points.size(),
           dimension);
  }
  RqmcTally tally;
  std::vector<double> shift(dimension);
  std::vector<double> point(dimension);
  Uniforms coordinates;
  for (std::uint64_t done = 0; done < shifts; ++done) {
    uniforms.fill(shift);
    Tally outputs;
    for (std::size_t start = 0; start < points.size(); start += dimension) {
      for (std::size_t j = 0; j < dimension; ++j) {
        const double moved = points[start + j] + shift[j];
        point[j] = moved - std::floor(moved);
      }
      coordinates.reset(point);
      outputs.add(simulation(coordinates));
    }
    tally.add(outputs);
  }
  return tally;
}

}  // namespace rngscope
