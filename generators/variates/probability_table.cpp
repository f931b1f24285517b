#include "rngscope/generators/variates/probability_table.hpp"

#include <utility>

#include "rngscope/generators/variates/parameters.hpp"

namespace rngscope {

ProbabilityTable::ProbabilityTable(std::vector<double> weights, std::int64_t first)
    : first_{first},
      masses_{std::move(weights)},
      up_to_(masses_.size()),
      above_(masses_.size()),
      guide_(masses_.size() + 1) {
  double total = 0;
  for (const double weight : masses_) {
    if (weight < 0) refuse("a probability cannot be negative, as {} is", weight);
    total += weight;
  }
  parameter::positive(total, "the sum of the probabilities");
  for (double& mass : masses_) mass /= total;

  const std::size_t size = masses_.size();
  for (std::size_t i = size - 1; i > 0; --i) above_[i - 1] = above_[i] + masses_[i];
  double sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    sum += masses_[i];
    up_to_[i] = sum <= 0.5 ? sum : 1 - above_[i];
  }
  std::uint32_t start = 0;
  for (std::size_t slice = 0; slice <= size; ++slice) {
    // Just below the slice's edge, since u * size may round up to it.
    const double edge = static_cast<double>(slice) / static_cast<double>(size) * (1 - 0x1p-50);
    while (up_to_[start] < edge) ++start;
    guide_[slice] = start;
  }
}

double ProbabilityTable::pmf(std::int64_t k) const {
  return k < first_ || k > last() ? 0 : masses_[k - first_];
}

double ProbabilityTable::cdf(std::int64_t k) const {
  if (k < first_) return 0;
  return k > last() ? 1 : up_to_[k - first_];
}

double ProbabilityTable::survival(std::int64_t k) const {
  if (k < first_) return 1;
  return k > last() ? 0 : above_[k - first_];
}

double ProbabilityTable::mean() const {
  double offset = 0;
  for (const double above : above_) offset += above;
  return static_cast<double>(first_) + offset;
}

double ProbabilityTable::variance() const {
  const double centre = mean();
  double sum = 0;
  for (std::int64_t k = first_; k <= last(); ++k) {
    const double distance = static_cast<double>(k) - centre;
    sum += pmf(k) * distance * distance;
  }
  return sum;
}

}  // namespace rngscope
