#pragma once

#include <cstdint>
#include <string_view>

namespace rngscope {

__extension__ using UInt128 = unsigned __int128;
__extension__ using Int128 = __int128;

inline constexpr std::uint64_t kKiB = std::uint64_t{1} << 10;
inline constexpr std::uint64_t kMiB = std::uint64_t{1} << 20;
inline constexpr std::uint64_t kGiB = std::uint64_t{1} << 30;

/// The lowest `bits` bits set, for 0 <= bits <= 64.
[[nodiscard]] constexpr std::uint64_t low_mask(int bits) {
  return bits >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
}

/// Stafford's 13th mixer, the output function of SplitMix64: a bijection with full avalanche.
[[nodiscard]] constexpr std::uint64_t mix64(std::uint64_t z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/// 2^64 divided by the golden ratio, rounded to odd.
inline constexpr std::uint64_t kGoldenGamma = 0x9e3779b97f4a7c15;

/// Not for security. Chain words or texts through `hash`.
[[nodiscard]] constexpr std::uint64_t hash_word(std::uint64_t word, std::uint64_t hash) {
  return mix64(hash + kGoldenGamma + word);
}
[[nodiscard]] constexpr std::uint64_t hash_text(std::string_view text, std::uint64_t hash = 0) {
  for (const char c : text) hash = hash_word(static_cast<unsigned char>(c), hash);
  return hash;
}

}  // namespace rngscope
