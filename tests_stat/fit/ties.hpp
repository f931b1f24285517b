#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"

namespace rngscope {

/// With no resolution declared, a sampler may rest on uniforms of this few bits: those of single
/// precision, less the one or two that common constructions lose.
inline constexpr int kLeastResolution = 22;

/// Equal values among a sampler's first. Finds atoms and lost bits, and measures the resolution.
///
/// Repeats:    values equal to an earlier one. They are negatively associated, so a Poisson law
///             with their largest sound mean bounds the upper tail.
/// Commonest:  the copies of one value, against the binomial law, times the number of values.
class Ties {
 public:
  /// A sound sampler's uniforms have the `declared` number of bits, or at least kLeastResolution.
  explicit Ties(std::optional<int> declared) : declared_{declared} {}

  /// `key` is the same for equal values only. The law gives `value`, as rounded, with `mass`.
  void add(std::uint64_t key, double value, double mass) { entries_.push_back({key, value, mass}); }
  void fields(Archive& archive) { archive(entries_); }
  /// Call it once, before the functions below.
  void report(Int128 origin, FitFindings& findings);

  /// The repeats, and ln P[so many] for a sampler that has all the 53 bits of a double.
  [[nodiscard]] std::uint64_t repeats() const { return repeats_; }
  [[nodiscard]] double log_p_at_full_resolution() const {
    return poisson_tails(repeats_, repeats_at_full_resolution_).log_upper;
  }
  /// -log2 of the probability that two values are equal; a lower bound unless measured().
  [[nodiscard]] double resolution_bits() const;
  [[nodiscard]] bool measured() const { return tied_pairs_ >= kPairsToMeasure; }
  /// A generous bound on the probability of any one of the sampler's uniforms.
  [[nodiscard]] double step_bound() const;

 private:
  static constexpr double kPairsToMeasure = 20;

  struct Entry {
    std::uint64_t key;
    double value;
    double mass;
  };

  [[nodiscard]] double all_pairs() const;

  std::optional<int> declared_;
  std::vector<Entry> entries_;
  double tied_pairs_ = 0;
  std::uint64_t repeats_ = 0;
  double repeats_at_full_resolution_ = 0;
};

/// The smallest b such that the values, all in [0, 1], differ by multiples of 2^-b; at most 64.
[[nodiscard]] int binary_grid_bits(std::span<const double> values);

}  // namespace rngscope
