#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/block.hpp"

/// Ways of cutting words up. Each replaces the contents of its last argument.
namespace rngscope {

/// One field, of at most 32 bits, from each word.
void extract_digits(const Block& block, Field field, std::vector<std::uint32_t>& digits);

/// Points of a grid: the fields of `dimensions` words, `stride` apart, joined into one number.
struct PointShape {
  Field field;
  int dimensions = 1;
  std::size_t stride = 1;

  [[nodiscard]] int bits() const { return field.bits * dimensions; }
  [[nodiscard]] std::size_t words() const { return static_cast<std::size_t>(dimensions) * stride; }
};

/// No word is used twice.
void extract_points(const Block& block, PointShape shape, std::vector<std::uint64_t>& points);

/// Each word rotated right, so that bit i holds its bit i + places; XORed with itself if `fold`.
void rotate_words(const Block& block, int places, bool fold, std::vector<std::byte>& rotated);

/// The XOR of each byte with the one `lag_bytes` after it.
void xor_at_lag(std::span<const std::byte> bytes, std::size_t lag_bytes,
                std::vector<std::byte>& changes);

/// Each unit of 1, 2, 4 or 8 bytes, modulo a divisor of 255. A unit of 1 or 2 bytes that is all
/// ones is left out, since it would make 0 the commonest.
void take_residues(std::span<const std::byte> bytes, std::size_t unit_bytes, unsigned modulus,
                   std::vector<std::uint8_t>& residues);

/// Each run of `length` digits as a number in this base, its last digit lowest. They must fit.
void join_digits(std::span<const std::uint8_t> digits, unsigned base, std::size_t length,
                 std::vector<std::uint16_t>& numbers);

/// values[i] becomes values[i + stride] - values[i], `order` times over.
void take_differences(std::size_t stride, int order, std::vector<std::uint32_t>& values);

}  // namespace rngscope
