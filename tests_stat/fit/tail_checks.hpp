#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/fit/findings.hpp"
#include "rngscope/tests_stat/fit/placement.hpp"

namespace rngscope {

/// Exact binomial counts of the values beyond those near each quantile 2^-k, at both ends.
class TailChecks {
 public:
  /// A sound sampler may misplace `slack` of probability in a tail: the step of its uniforms.
  TailChecks(const Placer& placer, double slack);

  void add(const Placement& placed);
  void report(FitFindings& findings) const;
  void fields(Archive& archive) { archive(count_, tails_[0], tails_[1]); }

 private:
  struct Tail {
    std::string bound;  ///< The lower tail has this value, and the upper starts above it.
    EventCount hits;
    void fields(Archive& archive) { archive(bound, hits); }
  };

  [[nodiscard]] Statistic statistic(bool upper) const;

  double slack_;
  std::uint64_t count_ = 0;
  std::array<std::vector<Tail>, 2> tails_;  ///< The lower and the upper, each from the heaviest.
};

}  // namespace rngscope
