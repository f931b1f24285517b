#pragma once

#include <cstdint>
#include <limits>
#include <span>

namespace rngscope {

/// An estimate of a mean from `count` independent terms.
struct Estimate {
  double value = 0;
  double standard_error = 0;
  std::uint64_t count = 0;

  /// count times the squared standard error: the figure by which methods are compared.
  [[nodiscard]] double variance_per_term() const {
    return static_cast<double>(count) * standard_error * standard_error;
  }
  /// The standard error as a share of the estimate.
  [[nodiscard]] double relative_error() const;
};

/// Mean, variance and skewness in one pass, from centred sums (Welford's update), so that a large
/// mean costs no precision. What needs more observations than it has is NaN.
class Tally {
 public:
  Tally() = default;
  /// Faster than adding the values one by one.
  explicit Tally(std::span<const double> values);

  void add(double value);
  /// As if the other's observations had been added.
  void merge(const Tally& other);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] double mean() const { return count_ > 0 ? mean_ : kUndefined; }
  /// With divisor count - 1.
  [[nodiscard]] double variance() const;
  /// 0 if all observations are equal.
  [[nodiscard]] double skewness() const;
  [[nodiscard]] Estimate estimate() const;

 private:
  static constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

  std::uint64_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;  ///< The sums of (x - mean)^2 and (x - mean)^3.
  double cubes_ = 0;
};

/// The average over time of a step function, such as the length of a queue.
class TimeAverage {
 public:
  explicit TimeAverage(double start = 0, double value = 0)
      : start_{start}, changed_{start}, value_{value} {}

  /// The function takes `value` from `time` on. Throws Error if time runs backwards.
  void update(double time, double value);
  /// The average from the start until `time`, which must be later than the start.
  [[nodiscard]] double average(double time) const;

 private:
  [[nodiscard]] double integral(double time) const;

  double start_;
  double changed_;
  double value_;
  double integral_ = 0;
};

}  // namespace rngscope
