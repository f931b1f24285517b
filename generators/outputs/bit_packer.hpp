#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

[[nodiscard]] constexpr std::uint64_t reverse_bits(std::uint64_t word) {
  word = (word & 0x5555555555555555) << 1 | (word >> 1 & 0x5555555555555555);
  word = (word & 0x3333333333333333) << 2 | (word >> 2 & 0x3333333333333333);
  word = (word & 0x0f0f0f0f0f0f0f0f) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0f);
  return __builtin_bswap64(word);
}

/// Whether the range lacks less than 2^-20 of a power of two, as with the modulus 2^31 - 1.
[[nodiscard]] constexpr bool fills_its_bits(Range range) {
  const std::uint64_t full = low_mask(range.bits());
  return full - (range.max - range.min) <= full >> 20;
}

/// A source as a stream of fair bits: each value's bits in turn, highest first.
///
/// If the range does not fill its bits, it is cut into 2^b equal parts and a remainder. A value
/// gives the number of its part, or nothing: a die gives two bits for 1 to 4, and none for 5 or 6.
class BitPacker {
 public:
  /// What becomes of a range that fills its bits and is no power of two. Taken whole, it lacks the
  /// values with 20 or more leading ones, which a test of the longest runs can notice.
  enum class NearlyFull { whole, cut };

  /// `source` must outlive this.
  explicit BitPacker(Source& source, NearlyFull nearly_full = NearlyFull::whole);

  /// The next 1 to 64 bits, the first of them highest; nothing if the source has ended.
  [[nodiscard]] std::optional<std::uint64_t> take(int bits) {
    while (held_bits_ < bits) {
      if (next_ == values_.size() && !refill()) return std::nullopt;
      held_ = held_ << value_bits_ | values_[next_++];
      held_bits_ += value_bits_;
    }
    held_bits_ -= bits;
    return static_cast<std::uint64_t>(held_ >> held_bits_) & low_mask(bits);
  }

  /// Bits that were read but are too few for the take() that failed.
  [[nodiscard]] int leftover_bits() const { return held_bits_; }
  /// Says how values became bits, if some are left out.
  [[nodiscard]] std::optional<std::string> note() const;
  /// On average.
  [[nodiscard]] double bits_per_value() const {
    if (part_size_ == 0) return value_bits_;
    return value_bits_ * static_cast<double>(part_size_ << value_bits_) /
           (static_cast<double>(range_.max - range_.min) + 1);
  }

  void fields(Archive& archive) { archive(values_, next_, held_, held_bits_); }

 private:
  bool refill();

  Source& source_;
  Range range_;
  int value_bits_;
  std::uint64_t part_size_ = 0;  ///< 0 if the range fills its bits.
  std::vector<std::uint64_t> values_;
  std::size_t next_ = 0;
  UInt128 held_ = 0;
  int held_bits_ = 0;
};

}  // namespace rngscope
