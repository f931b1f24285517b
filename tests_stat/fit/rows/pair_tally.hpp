#pragma once

#include <array>

#include "rngscope/tests_stat/fit/rows/row_checks.hpp"
#include "rngscope/tests_stat/fit/rows/vector_models.hpp"

namespace rngscope::rows {

/// Two coordinates, counted in equally likely cells of their two uniforms.
struct PairTally {
  static constexpr std::size_t kSizes = 8;
  static constexpr std::size_t kShares = 16;

  std::size_t first = 0;
  std::size_t second = 0;
  std::array<std::uint64_t, kSizes * kShares> cells{};
  /// For the correlation that a failure quotes; the sums are about the first row.
  double count = 0;
  std::array<double, 2> origin{};
  std::array<double, 5> sums{};

  [[nodiscard]] std::size_t cell_of(const VectorModel& model, Vector x, TwoUniforms dither) const;
  void add(const VectorModel& model, Vector x, TwoUniforms dither);
  /// The G-tests of all cells, of the sizes and of the shares.
  void report(const VectorModel& model, std::vector<Statistic>& statistics) const;
};

/// Up to 2048 pairs of so many coordinates, the nearest first.
[[nodiscard]] std::vector<PairTally> pairs_of(std::size_t dimension);

/// A class from 0 to `classes` - 1, of a uniform that may be just outside [0, 1) or NaN.
[[nodiscard]] inline std::size_t class_of_uniform(double u, std::size_t classes) {
  return u > 0 ? std::min(static_cast<std::size_t>(std::min(u, 1.0) * static_cast<double>(classes)),
                          classes - 1)
               : 0;
}

/// The G-test of equally likely classes.
[[nodiscard]] Statistic evenness(std::string name, std::span<const std::uint64_t> counts);

}  // namespace rngscope::rows
