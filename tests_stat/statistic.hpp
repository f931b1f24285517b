#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "rngscope/analysis/probability/tails.hpp"

namespace rngscope {

/// One measurement and its place in the null law, before any verdict.
struct Statistic {
  std::string name;  ///< The same at every checkpoint and on every source.
  double value = 0;
  std::optional<Tails> tails;  ///< Absent while there is too little data.
  std::string detail;          ///< What was seen, or why it was skipped.
  /// Only the upper tail is evidence, as after worst_of(); p is then that tail, not twice it.
  bool one_sided = false;
  std::string not_judged;  ///< Why its p-value is shown but cannot fail; empty if it can.

  /// The natural logarithm of the p-value. Needs `tails`.
  [[nodiscard]] double log_p() const {
    return one_sided ? tails->log_upper : tails->log_two_sided();
  }
};

/// A statistic that cannot be computed yet: "needs 4 MiB, got 1 MiB".
[[nodiscard]] Statistic skipped(std::string name, std::uint64_t needed_bytes,
                                std::uint64_t got_bytes);

/// The most extreme of `count` looks, whose own p-value is e^log_p.
[[nodiscard]] Statistic worst_statistic(std::string name, double value, double log_p, double count,
                                        std::string detail);

/// The same for a coarse discrete law, from one look's ln P[X >= value] and ln P[X > value].
[[nodiscard]] Statistic worst_discrete_statistic(std::string name, double value,
                                                 double log_at_least, double log_above,
                                                 double count, std::string detail);

/// The G-test of counts against probabilities; without tails if the counts are too few.
[[nodiscard]] Statistic frequency_statistic(std::string name, std::span<const std::uint64_t> counts,
                                            std::span<const double> probabilities);

}  // namespace rngscope
