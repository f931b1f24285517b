#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace rngscope {

/// A law on the integers first(), ..., last(), with inversion in constant expected time.
class ProbabilityTable {
 public:
  /// `weights` need not add up to 1. Throws Error if one is negative, or none is positive.
  explicit ProbabilityTable(std::vector<double> weights, std::int64_t first = 0);

  [[nodiscard]] std::int64_t first() const { return first_; }
  [[nodiscard]] std::int64_t last() const { return first_ + std::ssize(masses_) - 1; }

  /// The smallest k with cdf(k) >= u, for 0 < u < 1.
  [[nodiscard]] std::int64_t quantile(double u) const {
    std::size_t i = guide_[static_cast<std::size_t>(u * static_cast<double>(masses_.size()))];
    while (up_to_[i] < u) ++i;
    return first_ + static_cast<std::int64_t>(i);
  }
  [[nodiscard]] double pmf(std::int64_t k) const;
  [[nodiscard]] double cdf(std::int64_t k) const;
  /// P[X > k].
  [[nodiscard]] double survival(std::int64_t k) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double variance() const;

 private:
  std::int64_t first_;
  std::vector<double> masses_;
  std::vector<double> up_to_;
  std::vector<double> above_;
  std::vector<std::uint32_t> guide_;  ///< Where the search starts, for each slice of (0, 1).
};

}  // namespace rngscope
