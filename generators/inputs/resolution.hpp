#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace rngscope {

/// The grid that reals in [0, 1] lie on: x stands for the integer floor(x * scale + offset).
struct Resolution {
  double scale = 1;
  double offset = 0;
  std::uint64_t max = 0;    ///< The largest of those integers.
  std::string description;  ///< "53 bits each", "multiples of 1/4294967088".
  bool is_exact = false;    ///< The source has no more values; else its notation has no more.
  int float_precision = 0;  ///< If not 0, the reals are printed floats of so many bits.
  bool is_narrow_float = false;
  int places = 0;  ///< If not 0, they were rounded to so many decimals, from 0.1 up.
  bool has_significant_digits = false;  ///< Smaller ones have more.
};

/// Finds, from a sample, how many values the reals can really take: multiples of 2^-b or of 1/m,
/// even through decimal rounding; or else the digits that their notation keeps on all of [0, 1].
[[nodiscard]] Resolution find_resolution(std::span<const double> sample);

/// The nearest number of so many significant bits.
[[nodiscard]] double round_to_precision(double x, int precision);

}  // namespace rngscope
