#pragma once

#include <array>

#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// Values equal to the one before, or to the one a few places back.
///
/// Repeats:        binomial, since each has probability 1 / m whatever came before.
/// Worst lag:      the same for lags 2 to 16, corrected for their number.
/// Longest streak: k equal values start at one of n places with probability at most n / m^(k - 1).
class Repeats final : public ValueTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "collision", "Values that repeat one just before them; the longest streak",
      "A value comes again too often or too seldom, so each draw says something of the next."};

  Repeats(Options /*none*/, const Alphabet& alphabet);

 private:
  static constexpr std::size_t kLongestLag = 16;

  struct Streak {
    std::uint64_t length = 0;
    std::uint64_t offset = 0;
  };

  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override { archive(recent_, repeats_, streak_, longest_); }

  /// The last kLongestLag offsets; at first, numbers that equal none.
  std::vector<std::uint32_t> recent_;
  std::array<std::uint64_t, kLongestLag + 1> repeats_{};  ///< By lag.
  std::uint64_t streak_ = 0;
  Streak longest_;
};

}  // namespace rngscope::values
