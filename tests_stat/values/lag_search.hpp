#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rngscope::values {

/// x[n] + far_sign x[n-far] + near_sign x[n-near], with 0 < near < far. One of two terms has a
/// near_sign of 0.
struct LaggedSum {
  std::size_t far = 0;
  int far_sign = 0;
  std::size_t near = 0;
  int near_sign = 0;

  /// Modulo m, for n >= far.
  [[nodiscard]] std::uint32_t at(std::span<const std::uint32_t> x, std::size_t n,
                                 std::uint32_t m) const {
    const auto plus = [m](std::uint32_t a, int sign, std::uint32_t b) {
      const std::uint32_t sum = a + (sign < 0 ? m : 0) + static_cast<std::uint32_t>(sign) * b;
      return sum >= m ? sum - m : sum;
    };
    return plus(plus(x[n], far_sign, x[n - far]), near_sign, x[n - near]);
  }
};

struct LagCandidates {
  std::vector<LaggedSum> sums;  ///< The few that look least uniform; never none.
  double choices = 0;           ///< How many there were. It depends on the length of x alone.
};

/// Searches at least 100 values below m for sums that favour a few residues, whichever those are.
/// The time is bounded, and does not depend on the values.
[[nodiscard]] LagCandidates search_two_terms(std::span<const std::uint32_t> x, std::uint32_t m);
[[nodiscard]] LagCandidates search_three_terms(std::span<const std::uint32_t> x, std::uint32_t m);

}  // namespace rngscope::values
