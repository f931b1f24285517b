#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Berlekamp-Massey over GF(2). Term i of a sequence is bit i % 64 of word i / 64.
namespace rngscope {

/// The length of the shortest linear feedback shift register that gives the first `length` terms.
[[nodiscard]] std::size_t linear_complexity(std::span<const std::uint64_t> sequence,
                                            std::size_t length);

/// The positive values that the linear complexity takes as the terms are read, in rising order.
[[nodiscard]] std::vector<std::size_t> linear_complexity_profile(
    std::span<const std::uint64_t> sequence, std::size_t length);

struct LinearRecurrence {
  std::size_t degree = 0;
  /// Bit i is c_i, with c_0 = 1 and the sum of c_i s[n - i] equal to 0 for all n >= degree.
  /// The characteristic polynomial is its reversal.
  std::vector<std::uint64_t> connection;
};

[[nodiscard]] LinearRecurrence berlekamp_massey(std::span<const std::uint64_t> sequence,
                                                std::size_t length);

}  // namespace rngscope
