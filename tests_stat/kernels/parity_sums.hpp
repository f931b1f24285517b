#pragma once

#include <cstdint>
#include <span>

/// How often XORs of a few bits are 0 or 1.
namespace rngscope {

/// The Walsh-Hadamard transform of 2^k counts, in place. Element i becomes even minus odd, for the
/// parity of the bits of the index that i picks. Exact while the total is below 2^53.
void walsh_transform(std::span<double> counts);

struct OddWindows {
  std::uint64_t windows = 0;
  std::uint64_t odd = 0;
};

/// Lays `mask`, of 1 to 16 bits, on a stream of bits at every multiple of `stride` (1, 2, 4 or 8)
/// at which it fits, and counts the places where it covers an odd number of ones.
[[nodiscard]] OddWindows count_odd_windows(std::span<const std::uint8_t> packed, unsigned mask,
                                           int stride);

}  // namespace rngscope
