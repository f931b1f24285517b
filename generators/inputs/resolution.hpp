#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace rngscope {

/// The grid that reals in [0, 1] lie on: x stands for the integer floor(x * scale + offset).
struct Resolution {
  double scale = 1;
  double offset = 0;
  std::uint64_t max = 0;        ///< The largest of those integers.
  bool round_to_float = false;  ///< The reals are floats, printed with just enough digits.
  std::string description;      ///< "53 bits each", "multiples of 1/4294967088".
};

/// Finds, from a sample, how many values the reals can really take: multiples of 2^-b or of 1/m,
/// even through decimal rounding; or else the digits that their notation keeps on all of [0, 1].
/// `value_bytes` is the size of the floats that held them.
[[nodiscard]] Resolution find_resolution(std::span<const double> sample, int value_bytes);

}  // namespace rngscope
