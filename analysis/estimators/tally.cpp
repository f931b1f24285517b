#include "rngscope/analysis/estimators/tally.hpp"

#include <cmath>
#include <numeric>

#include "rngscope/core/refuse.hpp"

namespace rngscope {

double Estimate::relative_error() const { return standard_error / std::abs(value); }

Tally::Tally(std::span<const double> values) : count_{values.size()} {
  if (values.empty()) return;
  // Measuring from the first value makes the variance of equal values exactly 0.
  const double origin = values.front();
  const double offset = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus{},
                                              [origin](double value) { return value - origin; });
  mean_ = origin + offset / static_cast<double>(count_);
  double squares = 0;
  double cubes = 0;
  for (const double value : values) {
    const double deviation = value - mean_;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  squares_ = squares;
  cubes_ = cubes;
}

void Tally::add(double value) {
  const auto n = static_cast<double>(++count_);
  const double deviation = value - mean_;
  const double step = deviation / n;
  const double square = deviation * step * (n - 1);
  mean_ += step;
  cubes_ += square * step * (n - 2) - 3 * step * squares_;
  squares_ += square;
}

void Tally::merge(const Tally& other) {
  if (count_ == 0) {
    *this = other;
    return;
  }
  const auto mine = static_cast<double>(count_);
  const auto theirs = static_cast<double>(other.count_);
  const double gap = other.mean_ - mean_;
  const double step = gap / (mine + theirs);
  const double square = gap * step * mine * theirs;
  cubes_ += other.cubes_ + square * step * (mine - theirs) +
            3 * step * (mine * other.squares_ - theirs * squares_);
  squares_ += other.squares_ + square;
  mean_ += step * theirs;
  count_ += other.count_;
}

double Tally::variance() const {
  return count_ > 1 ? squares_ / static_cast<double>(count_ - 1) : kUndefined;
}

double Tally::skewness() const {
  if (count_ < 2) return kUndefined;
  if (squares_ == 0) return 0;
  return cubes_ / squares_ * std::sqrt(static_cast<double>(count_) / squares_);
}

Estimate Tally::estimate() const {
  return {mean(), std::sqrt(variance() / static_cast<double>(count_)), count_};
}

double TimeAverage::integral(double time) const {
  if (time < changed_) refuse("time average: time {} is before the last, {}", time, changed_);
  return integral_ + value_ * (time - changed_);
}

void TimeAverage::update(double time, double value) {
  integral_ = integral(time);
  changed_ = time;
  value_ = value;
}

double TimeAverage::average(double time) const {
  if (time <= start_) refuse("time average: time {} is not after the start, {}", time, start_);
  return integral(time) / (time - start_);
}

}  // namespace rngscope
