#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/fit/float_format.hpp"

namespace rngscope {

/// The real numbers that round to one value.
struct RoundingCell {
  double low = 0;
  double high = 0;
};

/// How a sampler's output was rounded before it arrived: to a binary format, and perhaps then to
/// decimal places or significant digits.
class Rounding {
 public:
  /// The coarsest rounding to single or double precision that all the finite `values` agree with.
  explicit Rounding(std::span<const double> values = {});

  /// Of uniforms on [0, 1] that lie 2^-bits apart, each for its own step of that interval.
  [[nodiscard]] static Rounding to_grid(std::span<const double> values, int bits);

  /// Others that the same values agree with, between which only their frequencies can decide.
  [[nodiscard]] std::vector<Rounding> rivals(std::span<const double> values) const;
  /// The log-likelihood ratio that it takes to prefer this to the plainest rounding.
  [[nodiscard]] double evidence_needed() const;
  void forget_decimals() { decimal_.reset(); }

  [[nodiscard]] const FloatFormat& format() const { return format_; }
  /// Or narrower.
  [[nodiscard]] bool single_precision() const { return format_.bits <= kFloat32.bits; }
  [[nodiscard]] bool narrow() const { return format_.bits < kFloat32.bits; }
  [[nodiscard]] bool has_decimals() const { return decimal_.has_value(); }
  [[nodiscard]] bool to_whole_numbers() const { return decimal_ && decimal_->places == 0; }

  /// What a real number becomes.
  [[nodiscard]] double rounded(double x) const;
  /// The number before it was printed, as far as that can be told.
  [[nodiscard]] double stored(double x) const;
  /// That of an infinity is what overflows.
  [[nodiscard]] RoundingCell cell(double x) const;
  /// Whether a sound sampler's number of smaller size can arrive as x.
  [[nodiscard]] bool rounds_up_to(double x) const;
  [[nodiscard]] std::string description() const;

 private:
  struct Decimal {
    int places = 0;
    int digits = 0;
    bool fixed_places = false;  ///< More values use all the places than use all the digits.
  };
  /// Towards zero and away from it. At a power of the base the first is the shorter.
  struct Steps {
    double inward = 0;
    double outward = 0;
  };

  [[nodiscard]] Steps decimal_steps(double size) const;
  [[nodiscard]] RoundingCell cell_of_floats(double size) const;
  [[nodiscard]] bool could_print(const FloatFormat& format, double size) const;

  FloatFormat format_ = kFloat64;
  std::optional<Decimal> decimal_;
  double grid_step_ = 0;   ///< If not 0, nothing else applies.
  double grid_shift_ = 0;  ///< From the start of a step to its value.
  /// A printed value stands for the floats that print as it, of which some have more than others.
  bool whole_floats_ = false;
  bool truncated_ = false;  ///< To the binary format, towards zero.
  bool ties_away_ = false;  ///< A float midway between two decimals goes outward, not to even.
};

}  // namespace rngscope
