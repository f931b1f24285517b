#pragma once

#include "rngscope/tests_stat/values/recency_stack.hpp"
#include "rngscope/tests_stat/values/value_test.hpp"

namespace rngscope::values {

/// How soon values come back. Draws from a shuffled bag or deck do so too late.
///
/// Worst depth: a value is one of the last k different ones with probability k / m, whatever came
///              before (Ryabko's book stack). The count is binomial, and the worst k is corrected
///              for their number.
/// Longest gap: a value stays away for g draws, from the start or after one of its n occurrences,
///              with probability at most (m + n) (1 - 1 / m)^g.
class Gaps final : public ValueTest {
 public:
  struct Options {};
  static constexpr TestDescription kDescription{
      "gap", "How soon each value comes back",
      "Values come back too soon or too late, as when they are dealt from a shuffled deck."};

  Gaps(Options /*none*/, const Alphabet& alphabet);

 private:
  struct Gap {
    std::uint64_t length = 0;
    std::uint64_t offset = 0;
  };

  void add(std::span<const std::uint32_t> offsets) override;
  [[nodiscard]] std::vector<Statistic> measure() override;
  void tallies(Archive& archive) override {
    archive(stack_, by_depth_, first_seen_, last_seen_, longest_);
  }

  [[nodiscard]] Statistic worst_depth() const;
  [[nodiscard]] Statistic longest_gap() const;

  RecencyStack stack_;
  std::vector<std::uint64_t> by_depth_;
  /// Places count from 1. Element k: that of the (k + 1)-th different value.
  std::vector<std::uint64_t> first_seen_;
  std::vector<std::uint64_t> last_seen_;  ///< By offset; 0 if never.
  Gap longest_;
};

}  // namespace rngscope::values
