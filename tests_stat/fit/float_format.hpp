#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace rngscope {

/// A binary floating-point format. Its functions take sizes, which are not negative, and go on
/// beyond `largest` as if the exponent had no limit.
struct FloatFormat {
  int bits = 0;           ///< Of the significand.
  double epsilon = 0;     ///< The step above 1.
  double least_step = 0;  ///< That of the subnormal numbers.
  double largest = 0;

  /// From a number of the format to the next larger.
  [[nodiscard]] double step(double size) const {
    constexpr std::uint64_t kExponentBits = 0x7ff0000000000000;
    const auto binade = std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) & kExponentBits);
    return std::max(binade * epsilon, least_step);
  }
  [[nodiscard]] double down(double size) const {
    return std::floor(size / step(size)) * step(size);
  }
  [[nodiscard]] double up(double size) const { return std::ceil(size / step(size)) * step(size); }
  [[nodiscard]] double nearest(double size) const {
    return std::nearbyint(size / step(size)) * step(size);
  }
  friend bool operator==(const FloatFormat&, const FloatFormat&) = default;
};

inline constexpr FloatFormat kFloat64{53, 0x1p-52, 0x1p-1074, 0x1.fffffffffffffp1023};
inline constexpr FloatFormat kFloat32{24, 0x1p-23, 0x1p-149, 0x1.fffffep127};
inline constexpr FloatFormat kFloat16{11, 0x1p-10, 0x1p-24, 65504};
inline constexpr FloatFormat kBfloat16{8, 0x1p-7, 0x1p-133, 0x1.fep127};

}  // namespace rngscope
