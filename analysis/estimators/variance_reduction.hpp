#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rngscope/analysis/estimators/output_analysis.hpp"
#include "rngscope/analysis/estimators/quadrature.hpp"
#include "rngscope/analysis/estimators/tally.hpp"
#include "rngscope/generators/variates/uniforms.hpp"

/// Monte Carlo estimators of one mean. Each throws Error, before drawing, on a bad argument.
namespace rngscope {

struct BoundingBox {
  double from = 0;
  double to = 1;
  double height = 1;
};

/// The integral of f, from the share of points of the box that fall under it.
/// Throws Error if f is seen outside [0, height].
[[nodiscard]] Estimate hit_or_miss(const RealFunction& f, const BoundingBox& box,
                                   Uniforms& uniforms, std::uint64_t points);

/// A draw from a proposal law: the output, and the target's density over the proposal's.
struct WeightedDraw {
  double value = 0;
  double weight = 1;
};
using WeightedSimulation = std::function<WeightedDraw(Uniforms&)>;

/// The mean of value * weight, which is unbiased.
[[nodiscard]] Estimate importance_sampling(const WeightedSimulation& simulation, Uniforms& uniforms,
                                           std::uint64_t draws);
/// The sum of value * weight over the sum of weights, for weights known up to a constant.
/// Its bias is O(1 / draws), and its standard error comes from the delta method.
[[nodiscard]] Estimate self_normalised_importance_sampling(const WeightedSimulation& simulation,
                                                           Uniforms& uniforms, std::uint64_t draws);

struct Stratum {
  double probability = 0;
  Simulation simulation;  ///< The output, given that the draw falls in this stratum.
};

/// Shares `draws` in proportion to the probabilities. Every stratum gets at least 2.
[[nodiscard]] std::vector<std::uint64_t> proportional_allocation(std::span<const Stratum> strata,
                                                                 std::uint64_t draws);
/// Neyman's shares, which minimise the variance: probability times standard deviation.
[[nodiscard]] std::vector<std::uint64_t> neyman_allocation(std::span<const Stratum> strata,
                                                           std::span<const double> deviations,
                                                           std::uint64_t draws);
[[nodiscard]] Estimate stratified_sampling(std::span<const Stratum> strata,
                                           std::span<const std::uint64_t> allocation,
                                           Uniforms& uniforms);

/// Averages each run with the run on 1 - u. A term is a pair, and uses `dimension` uniforms.
[[nodiscard]] Estimate antithetic_variates(const Simulation& simulation, std::size_t dimension,
                                           Uniforms& uniforms, std::uint64_t pairs);

struct PairedEstimate {
  Estimate first;
  Estimate second;
  Estimate difference;  ///< second - first

  /// The variance of the difference from independent runs, over that from these.
  [[nodiscard]] double variance_reduction() const;
};

/// Compares two systems on common random numbers: in each replication both read the same
/// `dimension` uniforms, or fewer, so they stay in step whatever each uses.
[[nodiscard]] PairedEstimate common_random_numbers(const Simulation& first,
                                                   const Simulation& second, std::size_t dimension,
                                                   Uniforms& uniforms, std::uint64_t replications);

/// Gathers a simulation's outputs on independent randomisations of one point set.
class RqmcTally {
 public:
  /// Adds the outputs at all points of one randomisation.
  void add(const Tally& outputs);

  /// Its terms are the randomisations: use student_interval().
  [[nodiscard]] Estimate estimate() const { return averages_.estimate(); }
  /// The number of points times the variance of their average.
  [[nodiscard]] double variance_per_point() const;
  /// The variance of one output, estimated without bias from the same outputs.
  [[nodiscard]] double monte_carlo_variance() const;
  /// How many times more points plain Monte Carlo needs for the same error.
  [[nodiscard]] double variance_reduction() const {
    return monte_carlo_variance() / variance_per_point();
  }

 private:
  Tally averages_;
  Tally outputs_;
};

/// Randomised quasi-Monte Carlo by shifts modulo 1. `points` holds one point after another.
[[nodiscard]] RqmcTally randomly_shifted_qmc(const Simulation& simulation,
                                             std::span<const double> points, std::size_t dimension,
                                             Uniforms& uniforms, std::uint64_t shifts);

}  // namespace rngscope
