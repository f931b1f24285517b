#pragma once

#include <cstdint>
#include <string>

#include "rngscope/tests_stat/statistic.hpp"

namespace rngscope {

/// Runs of values above and below the median of their law (Wald and Wolfowitz, 1940): a test of
/// order that a few dozen values suffice for.
///
/// Null law: exact, given how many values lie on each side; both tails count.
class MedianRuns {
 public:
  void add(bool is_above) {
    runs_ += count() == 0 || is_above != was_above_ ? 1 : 0;
    ++(is_above ? above_ : below_);
    was_above_ = is_above;
  }

  [[nodiscard]] std::uint64_t count() const { return above_ + below_; }
  [[nodiscard]] Statistic statistic(std::string name) const;

 private:
  std::uint64_t above_ = 0;
  std::uint64_t below_ = 0;
  std::uint64_t runs_ = 0;
  bool was_above_ = false;
};

}  // namespace rngscope
