#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "rngscope/core/archive.hpp"
#include "rngscope/generators/variates/laws.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"
#include "rngscope/tests_stat/fit/placement.hpp"

namespace rngscope {

/// Values that the law cannot give, or can hardly give.
///
/// Impossible:  one fails.
/// Ends:        values at an end of a continuous law, as an exponential 0 is. A sound sampler gives
///              one by rounding or from its one extreme uniform, which bounds a binomial count.
/// Extreme:     the value furthest out in an unbounded or discrete tail.
class RangeChecks {
 public:
  explicit RangeChecks(const LawFacts& facts) : facts_{facts} {}

  /// `describe()` gives "value number 7, -0.5, is outside the law's range"; it is called once.
  template <class Describe>
  void add_impossible(Describe describe) {
    if (impossible_++ == 0) first_impossible_ = describe();
  }
  void add(double x, const Placement& placed);
  [[nodiscard]] std::uint64_t impossible() const { return impossible_; }

  /// `read` counts every value; `step` bounds the probability of one of the sampler's uniforms.
  void report(std::uint64_t read, double step, FitFindings& findings) const;
  void fields(Archive& archive) {
    archive(count_, impossible_, first_impossible_, ends_, extreme_, extreme_tail_);
  }

 private:
  struct End {
    std::uint64_t count = 0;
    double mass = 0;
  };

  [[nodiscard]] Statistic end_statistic(double step) const;

  LawFacts facts_;
  std::uint64_t count_ = 0;
  std::uint64_t impossible_ = 0;
  std::string first_impossible_;
  std::array<End, 2> ends_{};
  double extreme_ = 0;
  double extreme_tail_ = 2;
};

}  // namespace rngscope
