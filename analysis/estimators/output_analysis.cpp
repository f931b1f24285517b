#include "rngscope/analysis/estimators/output_analysis.hpp"

#include <cmath>
#include <vector>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/variates/normal_quantile.hpp"

namespace rngscope {

Estimate replicate(const Simulation& simulation, Uniforms& uniforms, std::uint64_t replications) {
  if (replications < 2) refuse("a standard error needs 2 replications, got {}", replications);
  Tally tally;
  while (tally.count() < replications) tally.add(simulation(uniforms));
  return tally.estimate();
}

SequentialEstimate replicate_to_width(const Simulation& simulation, Uniforms& uniforms,
                                      const TargetWidth& target) {
  if (std::isnan(target.half_width) || target.half_width <= 0) {
    refuse("target width: half_width is {}; it must be positive", target.half_width);
  }
  if (target.min_replications < 2 || target.max_replications < target.min_replications) {
    refuse("target width: needs 2 <= min_replications <= max_replications, got {} and {}",
           target.min_replications, target.max_replications);
  }
  const double z = normal_interval({.standard_error = 1}, target.level).high;
  Tally tally;
  while (tally.count() < target.max_replications) {
    tally.add(simulation(uniforms));
    if (tally.count() < target.min_replications) continue;
    const Estimate estimate = tally.estimate();
    const double error = target.relative ? estimate.relative_error() : estimate.standard_error;
    if (error > 0 && z * error <= target.half_width) return {estimate, true};
  }
  return {tally.estimate(), false};
}

BatchMeans batch_means(std::span<const double> series, const BatchPlan& plan) {
  if (plan.batches < 2) refuse("batch means: needs 2 batches, got {}", plan.batches);
  if (series.size() < plan.warm_up || series.size() - plan.warm_up < plan.batches) {
    refuse("batch means: {} observations do not fill a warm-up of {} and {} batches", series.size(),
           plan.warm_up, plan.batches);
  }
  const std::size_t size = (series.size() - plan.warm_up) / plan.batches;
  series = series.last(size * plan.batches);
  std::vector<double> means(plan.batches);
  for (std::size_t i = 0; i < means.size(); ++i) {
    means[i] = Tally{series.subspan(i * size, size)}.mean();
  }
  const Tally tally{means};
  double products = 0;
  for (std::size_t i = 1; i < means.size(); ++i) {
    products += (means[i - 1] - tally.mean()) * (means[i] - tally.mean());
  }
  const auto k = static_cast<double>(plan.batches);
  const double correlation = tally.variance() > 0 ? products / ((k - 1) * tally.variance()) : 0;
  // Between independent batches it is near normal, with mean -1/k and variance below 1/k.
  const bool independent = (correlation + 1 / k) * std::sqrt(k) <= normal_quantile(0.99);
  return {tally.estimate(), size, correlation, independent};
}

EstimatorAccuracy estimator_accuracy(std::span<const double> estimates, double truth, double cost) {
  if (estimates.size() < 2) refuse("accuracy: needs 2 estimates, got {}", estimates.size());
  if (std::isnan(cost) || cost <= 0) refuse("accuracy: cost is {}; it must be positive", cost);
  const Tally tally{estimates};
  const auto n = static_cast<double>(tally.count());
  const double bias = tally.mean() - truth;
  const double variance = tally.variance() * (n - 1) / n;
  const double mse = bias * bias + variance;
  return {bias, variance, mse, std::sqrt(mse) / std::abs(truth), 1 / (cost * mse)};
}

}  // namespace rngscope
