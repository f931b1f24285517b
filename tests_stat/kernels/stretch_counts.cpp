#include "rngscope/tests_stat/kernels/stretch_counts.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/stretch_counts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::uint64_t, 4>;
using Vector = hn::Vec<Tag>;

constexpr std::size_t kVectorBytes = sizeof(std::uint64_t) * hn::MaxLanes(Tag{});
/// So many vectors that a count at one position fits in a byte.
constexpr std::size_t kPassBytes = 128 * kVectorBytes;

HWY_INLINE Vector load(const std::byte* bytes) {
  return hn::LoadU(Tag{}, reinterpret_cast<const std::uint64_t*>(bytes));
}

/// Carry-save adders: adds 2^Level vectors, each XOR the one `Lag` bytes before if there is a lag,
/// to the binary counters `planes`, and returns the carry out of the highest.
template <int Level, std::size_t Lag>
HWY_INLINE Vector add_vectors(const std::byte* bytes, Vector* planes) {
  if constexpr (Level == 0) {
    return Lag > 0 ? hn::Xor(load(bytes), load(bytes - Lag)) : load(bytes);
  } else {
    const Vector first = add_vectors<Level - 1, Lag>(bytes, planes);
    const Vector second =
        add_vectors<Level - 1, Lag>(bytes + (kVectorBytes << (Level - 1)), planes);
    const Vector plane = planes[Level - 1];
    const Vector differ = hn::Xor(first, second);
    planes[Level - 1] = hn::Xor(differ, plane);
    return hn::Or(hn::And(first, second), hn::And(differ, plane));
  }
}

/// One of the three steps that transpose the 8 by 8 bits at each byte of eight vectors.
template <int Step>
HWY_INLINE void swap_bits(Vector* rows, std::uint64_t mask) {
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) {
    if ((i & Step) != 0) continue;
    const Vector differ =
        hn::And(hn::Xor(hn::ShiftRight<Step>(rows[i]), rows[i + Step]), hn::Set(Tag{}, mask));
    rows[i + Step] = hn::Xor(rows[i + Step], differ);
    rows[i] = hn::Xor(rows[i], hn::ShiftLeft<Step>(differ));
  }
}

/// Stores eight vectors: in the b-th, each byte counts the ones at its bit b.
template <std::size_t Lag>
HWY_INLINE void count_pass(const std::byte* bytes, std::uint64_t* ones) {
  Vector planes[8];
  for (Vector& plane : planes) plane = hn::Zero(Tag{});
  HWY_ALIGN std::uint64_t carries[kVectorBytes];
#pragma GCC unroll 1
  for (std::size_t group = 0; group < 8; ++group) {
    hn::Store(add_vectors<4, Lag>(bytes + group * 16 * kVectorBytes, planes), Tag{},
              carries + group * hn::Lanes(Tag{}));
  }
  planes[7] = add_vectors<3, 0>(reinterpret_cast<const std::byte*>(carries), planes + 4);
  swap_bits<1>(planes, 0x5555555555555555);
  swap_bits<2>(planes, 0x3333333333333333);
  swap_bits<4>(planes, 0x0f0f0f0f0f0f0f0f);
  for (std::size_t bit = 0; bit < 8; ++bit)
    hn::Store(planes[bit], Tag{}, ones + bit * hn::Lanes(Tag{}));
}

template <std::size_t WordBytes, std::size_t Lag>
HWY_INLINE void count_excess(const std::byte* cell, const CellMasks& masks, std::int32_t* excess) {
  HWY_ALIGN std::uint64_t ones[kCellBytes / kPassBytes][kVectorBytes];
  for (std::size_t pass = 0; pass < std::size(ones); ++pass)
    count_pass<Lag>(cell + pass * kPassBytes, ones[pass]);

  const hn::CappedTag<std::int32_t, WordBytes> d;
  const hn::Rebind<std::uint8_t, decltype(d)> narrow;
  for (std::size_t place = 0; place < 8 * WordBytes; place += hn::Lanes(d)) {
    auto sum = hn::Set(d, -static_cast<std::int32_t>(kCellBytes / WordBytes / 2));
    for (const auto& pass : ones) {
      const auto* row = reinterpret_cast<const std::uint8_t*>(pass) +
                        place / WordBytes * kVectorBytes + place % WordBytes;
      for (std::size_t at = 0; at < kVectorBytes; at += WordBytes)
        sum = hn::Add(sum, hn::PromoteTo(d, hn::LoadU(narrow, row + at)));
    }
    hn::StoreU(hn::And(sum, hn::LoadU(d, &masks.places[place])), d, excess + place);
  }
}

template <std::size_t WordBytes>
HWY_INLINE void count_equal_bytes(const std::byte* cell, const CellMasks& masks,
                                  std::array<std::int32_t, 3>& equal) {
  equal = {};
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t lag = 0; lag < 3; ++lag) {
    const std::byte* before = cell - (WordBytes / 2 << lag);
    for (std::size_t i = 0; i < kCellBytes; ++i)
      equal[lag] += cell[i] == before[i] ? masks.bytes[lag] >> i % 8 * 8 & 1 : 0;
  }
#else
  const hn::Repartition<std::uint8_t, Tag> d;
  for (const std::byte* pass = cell; pass < cell + kCellBytes; pass += kPassBytes) {
    hn::Vec<decltype(d)> counts[3] = {hn::Zero(d), hn::Zero(d), hn::Zero(d)};
#pragma GCC unroll 2
    for (const std::byte* at = pass; at < pass + kPassBytes; at += kVectorBytes) {
      const auto bytes = hn::BitCast(d, load(at));
      for (std::size_t lag = 0; lag < 3; ++lag) {
        const auto before = hn::BitCast(d, load(at - (WordBytes / 2 << lag)));
        counts[lag] = hn::Sub(counts[lag], hn::VecFromMask(d, hn::Eq(bytes, before)));
      }
    }
    for (std::size_t lag = 0; lag < 3; ++lag) {
      const auto kept = hn::And(counts[lag], hn::BitCast(d, hn::Set(Tag{}, masks.bytes[lag])));
      equal[lag] +=
          static_cast<std::int32_t>(hn::GetLane(hn::SumOfLanes(Tag{}, hn::SumsOf8(kept))));
    }
  }
#endif
}

template <std::size_t Places>
HWY_INLINE void measure(const StretchCounts& counts, StretchMeasures& measures) {
  const hn::CappedTag<std::int32_t, 8> d;
  for (std::size_t row = 0; row < 2; ++row) {
    auto largest = hn::Zero(d);
    auto sum = hn::Zero(d);
    auto squares = hn::Zero(Tag{});
#pragma GCC unroll 8
    for (std::size_t place = 0; place < Places; place += hn::Lanes(d)) {
      const auto excess = hn::LoadU(d, &counts.excess[row][place]);
      largest = hn::Max(largest, hn::Abs(excess));
      sum = hn::Add(sum, excess);
      const auto size = hn::BitCast(hn::RebindToUnsigned<decltype(d)>{}, hn::Abs(excess));
      squares = hn::Add(squares, hn::MulEven(size, size));
#if HWY_TARGET != HWY_SCALAR
      squares = hn::Add(squares, hn::MulEven(hn::Shuffle2301(size), hn::Shuffle2301(size)));
#endif
    }
    measures[3 * row] = hn::GetLane(hn::MaxOfLanes(d, largest));
    measures[3 * row + 1] = std::abs(hn::GetLane(hn::SumOfLanes(d, sum)));
    measures[3 * row + 2] = static_cast<std::int64_t>(hn::GetLane(hn::SumOfLanes(Tag{}, squares)));
  }
  for (std::size_t lag = 0; lag < 3; ++lag) measures[6 + lag] = counts.equal_bytes[lag];
}

template <std::size_t WordBytes>
HWY_INLINE void count_words(const std::byte* cell, const CellMasks& masks, StretchCounts& counts,
                            StretchMeasures& measures) {
  count_excess<WordBytes, 0>(cell, masks, counts.excess[0].data());
  count_excess<WordBytes, WordBytes>(cell, masks, counts.excess[1].data());
  count_equal_bytes<WordBytes>(cell, masks, counts.equal_bytes);
  measure<8 * WordBytes>(counts, measures);
}

void count_one_cell(const std::byte* cell, const CellMasks& masks, StretchCounts& counts,
                    StretchMeasures& measures) {
  if (masks.width == 32) return count_words<4>(cell, masks, counts, measures);
  count_words<8>(cell, masks, counts, measures);
}

template <std::size_t Places>
HWY_INLINE void join_places(const StretchCounts& first, const StretchCounts& second,
                            StretchCounts& both, StretchMeasures& measures) {
  const hn::CappedTag<std::int32_t, 8> d;
  for (std::size_t row = 0; row < 2; ++row) {
#pragma GCC unroll 8
    for (std::size_t at = 0; at < Places; at += hn::Lanes(d)) {
      hn::StoreU(
          hn::Add(hn::LoadU(d, &first.excess[row][at]), hn::LoadU(d, &second.excess[row][at])), d,
          &both.excess[row][at]);
    }
  }
  for (std::size_t lag = 0; lag < 3; ++lag)
    both.equal_bytes[lag] = first.equal_bytes[lag] + second.equal_bytes[lag];
  measure<Places>(both, measures);
}

void join_two_stretches(const StretchCounts& first, const StretchCounts& second, int width,
                        StretchCounts& both, StretchMeasures& measures) {
  if (width == 32) return join_places<32>(first, second, both, measures);
  join_places<64>(first, second, both, measures);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(count_one_cell);
HWY_EXPORT(join_two_stretches);

CellMasks::CellMasks(const WordLayout& layout) : width{layout.width} {
  for (int bit = layout.lowest_bit(); bit < width; ++bit) places[place_of_bit(bit, width)] = -1;
  std::uint64_t whole = low_mask(width) & ~low_mask(width - layout.bits / 8 * 8);
  if (width == 32) whole |= whole << 32;
  bytes = {whole & std::rotl(whole, width / 2), whole, whole};
}

void count_cell(const std::byte* cell, const CellMasks& masks, StretchCounts& counts,
                StretchMeasures& measures) {
  HWY_DYNAMIC_DISPATCH(count_one_cell)(cell, masks, counts, measures);
}

void join_stretches(const StretchCounts& first, const StretchCounts& second, int width,
                    StretchCounts& both, StretchMeasures& measures) {
  HWY_DYNAMIC_DISPATCH(join_two_stretches)(first, second, width, both, measures);
}

}  // namespace rngscope
#endif
