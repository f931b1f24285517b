#pragma once

#include <span>
#include <vector>

#include "rngscope/tests_stat/streaming/fair_coins.hpp"
#include "rngscope/tests_stat/streaming/window_parities.hpp"

namespace rngscope::streaming {

/// The parities of a window, each summed over those of its shifts by whole units that end in the
/// newest step.
///
/// Short and sparse relations are the likeliest, so the false-alarm rate is not split evenly. Each
/// length in units has an equal part, within that each number of terms, and within that each
/// parity. The worst is the one with the least t = p / part, whose law is 1 - prod (1 - t part).
class PooledParities {
 public:
  struct Pool {
    unsigned mask = 0;  ///< Shifted so that it starts in the oldest unit.
    CoinFlips even;
  };
  struct Worst {
    Pool pool;
    Tails tails;  ///< As from worst_of().
  };

  /// `balances` has even minus odd for each mask of the window, and must outlive this.
  PooledParities(std::span<const double> balances, Window window, int unit_bits);

  [[nodiscard]] Worst worst() const;
  /// The masks that a follow-up takes.
  [[nodiscard]] std::vector<unsigned> leading_masks() const;

 private:
  /// The parities with one length and one number of terms.
  struct Kind {
    double members = 0;
    double log_part = 0;  ///< Of each member.
    unsigned worst_mask = 0;
    double worst_balance = -1;  ///< Without its sign.
  };

  /// Calls visit(mask, balance) for each parity of this length.
  template <class Visit>
  void for_each_of_length(int units, Visit visit) const;
  [[nodiscard]] int shifts(int units) const;
  [[nodiscard]] double balance(unsigned mask, int units) const;
  [[nodiscard]] double flips(int units) const { return balances_[0] * shifts(units); }
  [[nodiscard]] Tails tails_at(double log_t) const;

  std::span<const double> balances_;
  int unit_bits_;
  int window_units_;
  int step_units_;
  std::vector<std::vector<Kind>> kinds_;  ///< By length and terms.
};

}  // namespace rngscope::streaming
