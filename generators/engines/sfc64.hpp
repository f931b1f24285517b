#pragma once

#include <bit>

#include "rngscope/generators/engines/algebra.hpp"

namespace rngscope {

/// SFC64 (Doty-Humphrey): three chaotic words and a counter, which makes every period a multiple
/// of 2^64. It cannot jump. Known answers: NumPy's SFC64.
struct Sfc64 {
  std::uint64_t a, b, c, counter;

  [[nodiscard]] static Range range() { return Range::of_bits(64); }
  std::uint64_t next() {
    const std::uint64_t output = a + b + counter++;
    a = b ^ b >> 11;
    b = c + (c << 3);
    c = std::rotl(c, 24) + output;
    return output;
  }
  [[nodiscard]] static ExactAlgebra algebra() {
    return {CounterAlgebra{.period_log2 = 64, .is_whole_state = false}};
  }
};

}  // namespace rngscope
