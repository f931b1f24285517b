#include "rngscope/tests_stat/kernels/packed_bits.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "rngscope/tests_stat/kernels/ones_in_words.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/packed_bits.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Signed, since only AVX-512 compares unsigned lanes in one instruction.
template <class Unit>
using Tag = hn::CappedTag<hwy::MakeSigned<Unit>, 64>;

/// Whether `holds`, a mask of a vector, is true of each of 64 units.
template <class Unit, class Predicate>
HWY_INLINE std::uint64_t gather_bits(const std::byte* bytes, Predicate holds) {
  const Tag<Unit> d;
  const auto* units = reinterpret_cast<const hwy::MakeSigned<Unit>*>(bytes);
  std::uint64_t bits = 0;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < 64; i += hn::MaxLanes(d)) {
    std::uint64_t part = 0;
    hn::StoreMaskBits(d, holds(hn::LoadU(d, units + i)), reinterpret_cast<std::uint8_t*>(&part));
    bits |= part << i;
  }
  return bits;
}

template <class Unit, class Predicate>
HWY_INLINE void pack_bits(std::span<const std::byte> bytes, std::span<std::uint8_t> packed,
                          Predicate holds) {
  constexpr std::size_t kGroupBytes = 64 * sizeof(Unit);
  for (; packed.size() >= 8; packed = packed.subspan(8), bytes = bytes.subspan(kGroupBytes)) {
    const std::uint64_t bits = gather_bits<Unit>(bytes.data(), holds);
    std::memcpy(packed.data(), &bits, 8);
  }
  if (packed.empty()) return;
  HWY_ALIGN std::byte tail[kGroupBytes] = {};
  std::ranges::copy(bytes, tail);
  const std::uint64_t bits = gather_bits<Unit>(tail, holds);
  std::memcpy(packed.data(), &bits, packed.size());
}

/// Plain loops, which the compiler vectorises: one digit a byte, then neighbours joined in passes.
template <class Word>
HWY_INLINE void pack_digits(std::span<const std::byte> bytes, int shift, int bits,
                            std::span<std::uint8_t> packed) {
  constexpr std::size_t kChunk = 2048;
  const std::size_t per_byte = 8 / bits;
  const auto mask = static_cast<std::uint8_t>(low_mask(bits));
  std::uint8_t room[2 * kChunk];
  while (!packed.empty()) {
    const std::size_t count = std::min(kChunk, packed.size() * per_byte);
    const WordView<Word> words{bytes};
    for (std::size_t i = 0; i < count; ++i)
      room[i] = static_cast<std::uint8_t>(words[i] >> shift) & mask;
    std::span<std::uint8_t> digits{room, count};
    for (int width = bits; width < 8; width *= 2) {
      const WordView<std::uint16_t> pairs{std::as_bytes(digits)};
      digits = {digits.data() + digits.size(), pairs.size()};
      // A product keeps the lanes 16 bits wide, where a shift would be promoted to int.
      const auto lift = static_cast<std::uint16_t>((1 << width) + 256);
      for (std::size_t i = 0; i < digits.size(); ++i)
        digits[i] = static_cast<std::uint16_t>(pairs[i] * lift) >> 8;
    }
    std::ranges::copy(digits, packed.begin());
    packed = packed.subspan(digits.size());
    bytes = bytes.subspan(count * sizeof(Word));
  }
}

template <class Word>
HWY_INLINE void cut_words(const Block& block, Field field, std::span<std::uint8_t> packed) {
  const int shift = field.shift(block.layout);
  if (field.bits > 1) return pack_digits<Word>(block.bytes, shift, field.bits, packed);
  const auto bit = hn::Set(Tag<Word>{}, static_cast<hwy::MakeSigned<Word>>(Word{1} << shift));
  pack_bits<Word>(block.bytes, packed,
                  [&](auto words) HWY_ATTR { return hn::TestBit(words, bit); });
}

void cut(const Block& block, Field field, std::span<std::uint8_t> packed) {
  if (block.layout.width == 16) return cut_words<std::uint16_t>(block, field, packed);
  if (block.layout.width == 32) return cut_words<std::uint32_t>(block, field, packed);
  cut_words<std::uint64_t>(block, field, packed);
}

template <class Unit, Weighed What>
HWY_INLINE void vote_units(std::span<const std::byte> bytes, std::span<std::uint8_t> packed) {
  pack_bits<Unit>(bytes, packed, [](auto signed_units) HWY_ATTR {
    const Tag<Unit> d;
    const hn::RebindToUnsigned<Tag<Unit>> unsigned_d;
    auto units = hn::BitCast(unsigned_d, signed_units);
    if constexpr (What == Weighed::changes) units = hn::Xor(units, hn::ShiftRight<1>(units));
    const auto first_bits = hn::And(units, hn::Set(unsigned_d, 1));
    if constexpr (sizeof(Unit) == 1 || HWY_TARGET == HWY_SCALAR) {
      const auto votes = hn::Add(hn::PopulationCount(units), first_bits);
      return hn::Gt(hn::BitCast(d, votes), hn::Set(d, 4 * sizeof(Unit)));
    } else if constexpr (sizeof(Unit) == 8) {
      const hn::Repartition<std::uint8_t, Tag<Unit>> bytes_d;
      const auto ones = hn::SumsOf8(hn::PopulationCount(hn::BitCast(bytes_d, units)));
      return hn::Gt(hn::BitCast(d, hn::Add(ones, first_bits)), hn::Set(d, 32));
    } else {
      const hn::Repartition<std::uint8_t, Tag<Unit>> bytes_d;
      const auto ones = hn::BitCast(unsigned_d, hn::PopulationCount(hn::BitCast(bytes_d, units)));
      // The product has the sum of the bytes in its top one.
      constexpr auto kOnes = static_cast<Unit>(0x01010101);
      constexpr int kMajority = (4 * sizeof(Unit) + 1) << (8 * sizeof(Unit) - 8);
      const auto sums = hn::Mul(hn::Add(ones, first_bits), hn::Set(unsigned_d, kOnes));
      return hn::Gt(hn::BitCast(d, sums), hn::Set(d, kMajority - 1));
    }
  });
}

template <Weighed What>
HWY_INLINE void vote_short_units(std::span<const std::byte> bytes, std::size_t unit_bytes,
                                 std::span<std::uint8_t> packed) {
  if (unit_bytes == 1) return vote_units<std::uint8_t, What>(bytes, packed);
  if (unit_bytes == 2) return vote_units<std::uint16_t, What>(bytes, packed);
  if (unit_bytes == 4) return vote_units<std::uint32_t, What>(bytes, packed);
  vote_units<std::uint64_t, What>(bytes, packed);
}

HWY_INLINE bool vote_long_unit(std::span<const std::byte> unit) {
  return ones_in_words(unit) + (std::to_integer<unsigned>(unit[0]) & 1) > 4 * unit.size();
}

HWY_INLINE void vote_long_units(std::span<const std::byte> bytes, std::size_t unit_bytes,
                                std::span<std::uint8_t> packed) {
  for (std::uint8_t& byte : packed) {
    unsigned bits = 0;
    for (int i = 0; i < 8; ++i, bytes = bytes.subspan(unit_bytes))
      bits |= (vote_long_unit(bytes.first(unit_bytes)) ? 1U : 0U) << i;
    byte = static_cast<std::uint8_t>(bits);
  }
}

void vote(std::span<const std::byte> bytes, std::size_t unit_bytes, Weighed weighed,
          std::span<std::uint8_t> packed) {
  if (weighed == Weighed::changes)
    return vote_short_units<Weighed::changes>(bytes, unit_bytes, packed);
  if (unit_bytes <= 8) return vote_short_units<Weighed::ones>(bytes, unit_bytes, packed);
  // A constant length has no loop to pay for.
  if (unit_bytes == 64) return vote_long_units(bytes, 64, packed);
  vote_long_units(bytes, unit_bytes, packed);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(cut);
HWY_EXPORT(vote);

void pack_field(const Block& block, Field field, std::vector<std::uint8_t>& packed) {
  packed.resize(block.words() * field.bits / 8);
  HWY_DYNAMIC_DISPATCH(cut)(block, field, packed);
}

void pack_majorities(std::span<const std::byte> bytes, std::size_t unit_bytes, Weighed weighed,
                     std::vector<std::uint8_t>& packed) {
  packed.resize(bytes.size() / unit_bytes / 8);
  HWY_DYNAMIC_DISPATCH(vote)(bytes, unit_bytes, weighed, packed);
}

}  // namespace rngscope
#endif
