#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "rngscope/analysis/estimators/intervals.hpp"
#include "rngscope/analysis/estimators/tally.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

/// From a simulation's output to an estimate and its error. Sizes that are too small throw Error.
namespace rngscope {

/// One run of a simulation, as a function of its uniforms.
using Simulation = std::function<double(Uniforms&)>;

/// The mean of two or more independent replications.
[[nodiscard]] Estimate replicate(const Simulation& simulation, Uniforms& uniforms,
                                 std::uint64_t replications);

struct TargetWidth {
  double half_width = 0;
  bool relative = false;  ///< `half_width` is a share of the estimate.
  double level = kDefaultConfidence;
  /// A variance from fewer can be small by luck, which would stop the run too soon.
  std::uint64_t min_replications = 100;
  std::uint64_t max_replications = 1'000'000'000;
};

struct SequentialEstimate {
  Estimate estimate;
  bool reached = false;  ///< False if the run ended at max_replications.
};

/// Replicates until the normal interval is narrow enough. It never stops on a variance of 0, which
/// is what a rare event shows before it has happened.
[[nodiscard]] SequentialEstimate replicate_to_width(const Simulation& simulation,
                                                    Uniforms& uniforms, const TargetWidth& target);

struct BatchPlan {
  std::size_t warm_up = 0;  ///< Observations dropped from the start.
  std::size_t batches = 32;
};

struct BatchMeans {
  Estimate estimate;  ///< Its terms are the batches: use student_interval().
  std::size_t batch_size = 0;
  double lag1_correlation = 0;  ///< Between neighbouring batch means.
  /// False if that correlation is positive at the 1% level: the batches are too short, and the
  /// standard error too small.
  bool independent = true;
};

/// The steady-state mean of one autocorrelated series. What does not fill a batch joins the
/// warm-up.
[[nodiscard]] BatchMeans batch_means(std::span<const double> series, const BatchPlan& plan = {});

struct EstimatorAccuracy {
  double bias = 0;
  double variance = 0;  ///< With divisor n, so that mse = bias^2 + variance.
  double mse = 0;
  double relative_error = 0;  ///< sqrt(mse) / |truth|
  double efficiency = 0;      ///< 1 / (cost * mse)
};

/// How good an estimator is, from independent values of it that each cost `cost`.
[[nodiscard]] EstimatorAccuracy estimator_accuracy(std::span<const double> estimates, double truth,
                                                   double cost = 1);

}  // namespace rngscope
