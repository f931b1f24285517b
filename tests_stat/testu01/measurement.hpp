#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/analysis/probability/goodness_of_fit.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope::testu01 {

struct Measurement {
  /// What the verdict rests on. Its `value` is TestU01's statistic, and its `tails` come from a law
  /// that holds out to the failing threshold, where TestU01's own may not.
  Statistic statistic;
  double p = 0;  ///< TestU01's p-value: the right tail, suspect near 0 and near 1.
};

using Measurements = std::vector<Measurement>;
using StatisticNames = std::vector<std::string>;

/// Throws Error, "Gap needs d >= 2", unless the restriction holds.
void require(bool holds, std::string_view test, std::string_view restriction);

/// TestU01 merges classes until each expects this many.
inline constexpr double kMinClassCount = 10;

/// How one sample's counts fit their law.
struct ClassFit {
  double pearson = 0;  ///< TestU01's statistic.
  double freedom = 0;
  /// What is judged instead, since Pearson's law fails far out when classes expect as few as 10.
  /// Absent if the sample is too small.
  std::optional<GTest> judged;
};

/// Neighbouring classes are merged from the left.
[[nodiscard]] ClassFit fit_classes(std::span<const std::uint64_t> counts,
                                   std::span<const double> probabilities);

/// A statistic in standard deviations from its mean: by TestU01's moments, and by the true ones.
struct NormalScore {
  double published = 0;
  double judged = 0;
};

/// TestU01's p-value of a discrete statistic: the right tail if it is the smaller, else 1 - the
/// left, and 1/2 if both pass 1/2.
[[nodiscard]] double discrete_p(const Tails& tails);

[[nodiscard]] Measurement poisson_count(std::uint64_t count, double mean);

/// A failure for an event that a sound source never shows, and that would keep the test from
/// ending or from having a statistic.
[[nodiscard]] Measurement impossible(double value, std::string detail);

}  // namespace rngscope::testu01
