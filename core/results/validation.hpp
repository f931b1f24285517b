#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/results/test_result.hpp"

namespace rngscope {

/// Shares of the outputs in bins (low + i width, low + (i + 1) width], seen and exact.
struct OutputHistogram {
  double low = 0;
  double width = 1;
  std::vector<double> observed;
  std::vector<double> expected;
};

/// The variance of the average over a point set of this size.
struct VarianceAtSize {
  std::uint64_t points = 0;
  double variance = 0;
};

/// How a randomised point set compares with independent points.
struct RqmcGain {
  std::uint64_t points = 0;
  double variance_per_point = 0;  ///< `points` times the variance of the average.
  double monte_carlo_variance = 0;
  /// From one point, which is plain Monte Carlo, through smaller sets of the same construction.
  std::vector<VarianceAtSize> convergence;
  std::optional<double> slope;  ///< Of log variance against log size; -1 is plain Monte Carlo.
};

/// What a simulation gave for one quantity, beside the right answer.
struct SimulatedAnswer {
  std::string quantity;
  /// The worst of its checks; `skipped` if it was shown but not judged.
  Status verdict = Status::skipped;
  double estimate = 0;
  double standard_error = 0;
  double low = 0;  ///< The 95% confidence interval.
  double high = 0;
  std::optional<double> truth;
  double truth_error = 0;  ///< The error of the truth, or bias of the method, that is allowed for.
  std::optional<double> z;
  double variance = 0;  ///< Of one replication.
  std::optional<double> exact_variance;
  std::optional<double> coverage;  ///< The share of `intervals` that held the truth.
  std::uint64_t intervals = 0;
  /// By common random numbers for a difference, or by the point set.
  std::optional<double> variance_reduction;
  std::optional<OutputHistogram> histogram;
  std::optional<RqmcGain> rqmc;
};

/// One configuration of a model, or a comparison of several.
struct ModelOutcome {
  std::string model;      ///< As given to --only.
  std::string family;     ///< Its name without parameters, or "samplers".
  std::string reference;  ///< Where its truths come from.
  bool approximate = false;
  std::uint64_t replications = 0;
  std::vector<SimulatedAnswer> answers;  ///< The first is the model's main one.
};

struct Validation {
  std::vector<ModelOutcome> models;
};

}  // namespace rngscope
