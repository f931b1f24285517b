#include "rngscope/tests_stat/kernels/fields.hpp"

#include <array>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/fields.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Mostly plain loops, which the compiler vectorises for each target.

template <class Word>
HWY_INLINE void cut_words(const Block& block, Field field, std::uint32_t* HWY_RESTRICT digits) {
  const WordView<Word> words{block.bytes};
  const int shift = field.shift(block.layout);
  const auto mask = static_cast<std::uint32_t>(low_mask(field.bits));
  for (std::size_t i = 0; i < words.size(); ++i)
    digits[i] = static_cast<std::uint32_t>(words[i] >> shift) & mask;
}

void cut_digits(const Block& block, Field field, std::uint32_t* digits) {
  if (block.layout.width == 32) return cut_words<std::uint32_t>(block, field, digits);
  cut_words<std::uint64_t>(block, field, digits);
}

template <class Word, int Dimensions>
HWY_INLINE void join_fixed(const Block& block, PointShape shape, std::span<std::uint64_t> points) {
  const WordView<Word> words{block.bytes};
  const int shift = shape.field.shift(block.layout);
  const int bits = shape.field.bits;
  const auto mask = static_cast<Word>(low_mask(bits));
  const std::size_t dimensions = Dimensions > 0 ? Dimensions : shape.dimensions;
  const std::size_t stride = Dimensions > 0 ? 1 : shape.stride;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::uint64_t point = words[i * dimensions * stride] >> shift & mask;
    for (std::size_t j = 1; j < dimensions; ++j) {
      point = point << bits | (words[(i * dimensions + j) * stride] >> shift & mask);
    }
    points[i] = point;
  }
}

template <class Word>
HWY_INLINE void join_words(const Block& block, PointShape shape, std::span<std::uint64_t> points) {
  switch (shape.stride == 1 ? shape.dimensions : 0) {
    case 1:
      return join_fixed<Word, 1>(block, shape, points);
    case 2:
      return join_fixed<Word, 2>(block, shape, points);
    case 3:
      return join_fixed<Word, 3>(block, shape, points);
    case 4:
      return join_fixed<Word, 4>(block, shape, points);
    case 8:
      return join_fixed<Word, 8>(block, shape, points);
    default:
      return join_fixed<Word, 0>(block, shape, points);
  }
}

void join(const Block& block, PointShape shape, std::span<std::uint64_t> points) {
  if (block.layout.width == 32) return join_words<std::uint32_t>(block, shape, points);
  join_words<std::uint64_t>(block, shape, points);
}

template <class Word>
HWY_INLINE void rotate_as(const Block& block, int places, bool fold, std::byte* HWY_RESTRICT out) {
  const WordView<Word> words{block.bytes};
  const Word keep = fold ? ~Word{0} : 0;
  const int back = static_cast<int>(8 * sizeof(Word)) - places;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const Word word = (words[i] >> places) ^ (words[i] << back) ^ (words[i] & keep);
    std::memcpy(out + i * sizeof(Word), &word, sizeof(Word));
  }
}

void rotate(const Block& block, int places, bool fold, std::byte* out) {
  if (block.layout.width == 32) return rotate_as<std::uint32_t>(block, places, fold, out);
  rotate_as<std::uint64_t>(block, places, fold, out);
}

void xor_bytes(const std::byte* a, const std::byte* b, std::size_t count,
               std::byte* HWY_RESTRICT out) {
  for (std::size_t i = 0; i < count; ++i) out[i] = a[i] ^ b[i];
}

/// Since 256 is 1 modulo the modulus, a unit has the residue of the sum of its bytes.
template <class Unit>
HWY_INLINE void reduce_as(std::span<const std::byte> bytes, std::uint32_t modulus,
                          std::uint8_t* HWY_RESTRICT residues) {
  const WordView<Unit> units{bytes};
  std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<Unit> d;
  const hn::Repartition<std::uint16_t, decltype(d)> halves;
  const hn::Rebind<std::uint8_t, decltype(d)> narrow;
  // The rounded reciprocal divides exactly while sum * (modulus - 1) < 2^16.
  const std::size_t end = modulus > 1 && modulus <= 17 ? units.size() : 0;
  const auto reciprocal = hn::Set(halves, static_cast<std::uint16_t>(65536 / modulus + 1));
  const auto divisor = hn::Set(halves, static_cast<std::uint16_t>(modulus));
  for (; i + hn::Lanes(d) <= end; i += hn::Lanes(d)) {
    auto sums = hn::LoadU(d, reinterpret_cast<const Unit*>(bytes.data()) + i);
    if constexpr (sizeof(Unit) == 8) {
      sums = hn::SumsOf8(hn::BitCast(hn::Repartition<std::uint8_t, decltype(d)>{}, sums));
    } else {
      const auto pairs = hn::BitCast(halves, sums);
      sums =
          hn::BitCast(d, hn::Add(hn::And(pairs, hn::Set(halves, 255)), hn::ShiftRight<8>(pairs)));
      sums = hn::Add(sums, hn::ShiftRight<16>(sums));
    }
    const auto sum = hn::BitCast(halves, sums);
    const auto rest = hn::Sub(sum, hn::Mul(hn::MulHigh(sum, reciprocal), divisor));
    if constexpr (sizeof(Unit) == 8) {
      hn::StoreU(hn::TruncateTo(narrow, hn::BitCast(d, rest)), narrow, residues + i);
    } else {
      // TruncateTo of Highway 1.0.3 gives wrong bytes for 32-bit lanes on AVX3_DL.
      const hn::RebindToSigned<decltype(d)> wide;
      const auto low = hn::And(hn::BitCast(wide, rest), hn::Set(wide, 255));
      hn::StoreU(hn::DemoteTo(narrow, low), narrow, residues + i);
    }
  }
#endif
  for (; i < units.size(); ++i) residues[i] = static_cast<std::uint8_t>(units[i] % modulus);
}

void reduce(std::span<const std::byte> bytes, std::size_t unit_bytes, unsigned modulus,
            std::uint8_t* residues) {
  if (unit_bytes == 4) return reduce_as<std::uint32_t>(bytes, modulus, residues);
  reduce_as<std::uint64_t>(bytes, modulus, residues);
}

void join_runs(const std::uint8_t* digits, std::uint16_t base, std::size_t length,
               std::span<std::uint16_t> numbers) {
  const hn::ScalableTag<std::uint16_t> d;
  const hn::Rebind<std::uint8_t, decltype(d)> narrow;
  const std::size_t lanes = hn::Lanes(d);
  std::size_t i = 0;
  for (; i + 4 * lanes <= numbers.size(); i += 4 * lanes) {
    hn::Vec<decltype(d)> sums[4] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (std::size_t j = 0; j < length; ++j) {
      for (std::size_t k = 0; k < 4; ++k) {
        sums[k] = hn::Add(hn::Mul(sums[k], hn::Set(d, base)),
                          hn::PromoteTo(d, hn::LoadU(narrow, digits + i + j + k * lanes)));
      }
    }
    for (std::size_t k = 0; k < 4; ++k) hn::StoreU(sums[k], d, &numbers[i + k * lanes]);
  }
  for (; i < numbers.size(); ++i) {
    numbers[i] = 0;
    for (std::size_t j = 0; j < length; ++j) numbers[i] = numbers[i] * base + digits[i + j];
  }
}

void subtract(std::uint32_t* values, std::size_t count, std::size_t stride) {
  for (std::size_t i = 0; i < count; ++i) values[i] = values[i + stride] - values[i];
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {
namespace {

template <class Piece>
void reduce_pieces(std::span<const std::byte> bytes, unsigned modulus,
                   std::vector<std::uint8_t>& residues) {
  std::array<std::uint8_t, 512> of_sum{};
  for (unsigned sum = 0; sum < of_sum.size(); ++sum)
    of_sum[sum] = static_cast<std::uint8_t>(sum % modulus);
  const WordView<Piece> pieces{bytes};
  const std::size_t count = pieces.size();
  std::uint8_t* end = residues.data();
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) {
    const unsigned piece = pieces[i];
    *end = of_sum[(piece & 255) + (piece >> 8)];
    end += piece != static_cast<Piece>(-1) ? 1 : 0;
  }
  residues.resize(static_cast<std::size_t>(end - residues.data()));
}

}  // namespace

HWY_EXPORT(cut_digits);
HWY_EXPORT(join);
HWY_EXPORT(rotate);
HWY_EXPORT(xor_bytes);
HWY_EXPORT(reduce);
HWY_EXPORT(join_runs);
HWY_EXPORT(subtract);

void extract_digits(const Block& block, Field field, std::vector<std::uint32_t>& digits) {
  digits.resize(block.words());
  HWY_DYNAMIC_DISPATCH(cut_digits)(block, field, digits.data());
}

void extract_points(const Block& block, PointShape shape, std::vector<std::uint64_t>& points) {
  points.resize(block.words() / shape.words());
  HWY_DYNAMIC_DISPATCH(join)(block, shape, points);
}

void rotate_words(const Block& block, int places, bool fold, std::vector<std::byte>& rotated) {
  rotated.resize(block.bytes.size());
  HWY_DYNAMIC_DISPATCH(rotate)(block, places, fold, rotated.data());
}

void xor_at_lag(std::span<const std::byte> bytes, std::size_t lag_bytes,
                std::vector<std::byte>& changes) {
  changes.resize(bytes.size() - lag_bytes);
  HWY_DYNAMIC_DISPATCH(xor_bytes)(bytes.data(), bytes.data() + lag_bytes, changes.size(),
                                  changes.data());
}

void take_residues(std::span<const std::byte> bytes, std::size_t unit_bytes, unsigned modulus,
                   std::vector<std::uint8_t>& residues) {
  residues.resize(bytes.size() / unit_bytes);
  if (unit_bytes == 1) return reduce_pieces<std::uint8_t>(bytes, modulus, residues);
  if (unit_bytes == 2) return reduce_pieces<std::uint16_t>(bytes, modulus, residues);
  HWY_DYNAMIC_DISPATCH(reduce)(bytes, unit_bytes, modulus, residues.data());
}

void join_digits(std::span<const std::uint8_t> digits, unsigned base, std::size_t length,
                 std::vector<std::uint16_t>& numbers) {
  numbers.resize(digits.size() < length ? 0 : digits.size() - length + 1);
  HWY_DYNAMIC_DISPATCH(join_runs)(digits.data(), static_cast<std::uint16_t>(base), length, numbers);
}

void take_differences(std::size_t stride, int order, std::vector<std::uint32_t>& values) {
  for (int pass = 0; pass < order; ++pass) {
    const std::size_t count = values.size() - std::min(stride, values.size());
    HWY_DYNAMIC_DISPATCH(subtract)(values.data(), count, stride);
    values.resize(count);
  }
}

}  // namespace rngscope
#endif
