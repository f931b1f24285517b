#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace rngscope::testu01 {

/// Every source fills so many leading bits of its words.
inline constexpr int kSureBits = 30;

/// The d^t cells of points whose coordinates are integers below d, a power of 2. The first
/// coordinate is the leading digit of a cell's number.
struct CellGrid {
  int r = 0;
  std::uint32_t d = 0;
  std::size_t t = 0;

  [[nodiscard]] int digit_bits() const { return std::countr_zero(d); }
  [[nodiscard]] int bits() const { return digit_bits() * static_cast<int>(t); }
  [[nodiscard]] double cells() const { return std::ldexp(1, bits()); }
  [[nodiscard]] std::uint64_t last_cell() const { return ~std::uint64_t{0} >> (64 - bits()); }

  /// Cells have 64-bit numbers, and digits lie in the `usable` leading bits of a word.
  [[nodiscard]] bool is_valid(int usable = kSureBits) const {
    return d >= 2 && std::has_single_bit(d) && t >= 1 && t <= 64 && bits() <= 64 && r >= 0 &&
           r <= usable - digit_bits();
  }
  static constexpr const char* kRestriction =
      "d a power of 2, 2 <= d^t <= 2^64 and 0 <= r <= 30 - log2(d)";
};

}  // namespace rngscope::testu01
