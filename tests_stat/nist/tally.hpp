#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "rngscope/core/results/nist_summary.hpp"
#include "rngscope/tests_stat/nist/nist_tests.hpp"
#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope::nist {

/// One statistic over all sequences, in constant memory.
class Tally {
 public:
  Tally(std::string test, std::string statistic) : line_{std::move(test), std::move(statistic)} {}

  void add(const Outcome& outcome);

  /// NIST's own analysis: the proportion that passes at 1%, and the uniformity of the p-values.
  [[nodiscard]] NistLine line() const;

  /// What the verdict rests on. Of many sequences it takes the strongest of: the worst sequence;
  /// too many small p-values; and, at lengths where NIST's p-values are known to be nearly uniform,
  /// a proportion or a decile that their known errors cannot explain.
  [[nodiscard]] Statistic statistic(std::uint64_t sequence_bits) const;

  void fields(Archive& archive) {
    archive(line_.deciles, line_.sequences, line_.passed, last_.value, last_.p, last_.log_p,
            last_.lacking, added_, judged_, worst_log_p_, at_or_below_);
  }

 private:
  static constexpr std::array kLevels{0.001, 0.01, 0.1, 0.5};

  NistLine line_;
  Outcome last_;
  std::uint64_t added_ = 0;
  std::uint64_t judged_ = 0;
  double worst_log_p_ = 0;
  std::array<std::uint64_t, kLevels.size()> at_or_below_{};
};

}  // namespace rngscope::nist
