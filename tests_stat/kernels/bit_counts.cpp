#include "rngscope/tests_stat/kernels/bit_counts.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include "rngscope/tests_stat/kernels/ones_in_words.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/bit_counts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::uint64_t, 8>;
using Vector = hn::Vec<Tag>;

constexpr int kLevels = 5;
constexpr std::size_t kVectorBytes = sizeof(std::uint64_t) * hn::MaxLanes(Tag{});
constexpr std::size_t kGroupBytes = kVectorBytes << kLevels;

// Not memcpy, which GCC splits in halves for AVX2: reading them back whole stalls every load.
HWY_INLINE Vector load(const std::byte* bytes) {
  return hn::LoadU(Tag{}, reinterpret_cast<const std::uint64_t*>(bytes));
}

/// Harley and Seal's carry-save adders: adds 2^Level vectors to the binary counters `planes`,
/// position by position, and returns the carry out of the highest.
template <int Level, bool Xor>
HWY_INLINE Vector add_group(const std::byte* a, const std::byte* b, Vector* planes) {
  if constexpr (Level == 0) {
    return Xor ? hn::Xor(load(a), load(b)) : load(a);
  } else {
    constexpr std::size_t kHalf = kVectorBytes << (Level - 1);
    const Vector first = add_group<Level - 1, Xor>(a, b, planes);
    const Vector second = add_group<Level - 1, Xor>(a + kHalf, b + kHalf, planes);
    const Vector plane = planes[Level - 1];
    const Vector differ = hn::Xor(first, second);
    planes[Level - 1] = hn::Xor(differ, plane);
    return hn::Xor(first, hn::And(differ, hn::Xor(first, plane)));
  }
}

/// One byte-wide counter for each bit of a vector.
struct ByteCounters {
  Vector of_bit[8];

  ByteCounters() {
    for (Vector& counter : of_bit) counter = hn::Zero(Tag{});
  }
  HWY_INLINE void add(Vector bits) {
    for (Vector& counter : of_bit) {
      counter = hn::Add(counter, hn::And(bits, hn::Set(Tag{}, 0x0101010101010101)));
      bits = hn::ShiftRight<1>(bits);
    }
  }
  HWY_INLINE void flush(int weight_log2, BitCounts& counts) const {
    const Vector even_bytes = hn::Set(Tag{}, 0x00ff00ff00ff00ff);
    for (int bit = 0; bit < 16; ++bit) {
      const Vector part = hn::And(hn::ShiftRightSame(of_bit[bit % 8], bit / 8 * 8), even_bytes);
      const std::uint64_t sums = hn::GetLane(hn::SumOfLanes(Tag{}, part));
      for (int at = 0; at < 64; at += 16)
        counts.ones[at + bit] += (sums >> at & 0xffff) << weight_log2;
    }
  }
};

template <bool Xor>
void count_groups(const std::byte* a, const std::byte* b, std::size_t size, BitCounts& counts) {
  Vector planes[kLevels];
  for (Vector& plane : planes) plane = hn::Zero(Tag{});
  const std::size_t whole = size / kGroupBytes * kGroupBytes;
  std::byte tail[kGroupBytes] = {};
  for (std::size_t i = whole; i < size; ++i) tail[i - whole] = Xor ? a[i] ^ b[i] : a[i];

  ByteCounters carries;
  carries.add(add_group<kLevels, false>(tail, tail, planes));
  std::size_t at = 0;
  do {
    for (const std::size_t end = std::min(whole, at + 254 * kGroupBytes); at < end;
         at += kGroupBytes) {
      carries.add(add_group<kLevels, Xor>(a + at, b + at, planes));
    }
    carries.flush(kLevels, counts);
    carries = {};
  } while (at < whole);

  for (int level = kLevels - 1; level >= 0; --level) {
    for (Vector& counter : carries.of_bit) counter = hn::Add(counter, counter);
    carries.add(planes[level]);
  }
  carries.flush(0, counts);
}

void count_bits(std::span<const std::byte> a, const std::byte* b, BitCounts& counts) {
  if (b == nullptr) {
    count_groups<false>(a.data(), a.data(), a.size(), counts);
  } else {
    count_groups<true>(a.data(), b, a.size(), counts);
  }
}

void count_columns(std::span<const std::byte> bytes, std::span<std::uint8_t> ones) {
  const std::size_t row_bytes = ones.size() / 8;
  const Vector nibble_ends = hn::Set(Tag{}, 0x1111111111111111);
  const Vector low_nibbles = hn::Set(Tag{}, 0x0f0f0f0f0f0f0f0f);
  // Rows may all fall in one set of the cache, which holds 8.
  while (const std::size_t rows = std::min<std::size_t>(bytes.size() / row_bytes, 8)) {
    for (std::size_t column = 0; column < row_bytes; column += kVectorBytes) {
      Vector sums[4] = {hn::Zero(Tag{}), hn::Zero(Tag{}), hn::Zero(Tag{}), hn::Zero(Tag{})};
      for (std::size_t row = 0; row < rows; ++row) {
        Vector bits = load(&bytes[row * row_bytes + column]);
        for (Vector& sum : sums) {
          sum = hn::Add(sum, hn::And(bits, nibble_ends));
          bits = hn::ShiftRight<1>(bits);
        }
      }
      for (std::size_t bit = 0; bit < 8; ++bit) {
        auto* totals = reinterpret_cast<std::uint64_t*>(&ones[bit * row_bytes + column]);
        const Vector sum = bit < 4 ? sums[bit % 4] : hn::ShiftRight<4>(sums[bit % 4]);
        hn::StoreU(hn::Add(hn::LoadU(Tag{}, totals), hn::And(sum, low_nibbles)), Tag{}, totals);
      }
    }
    bytes = bytes.subspan(rows * row_bytes);
  }
}

std::uint64_t add_up_bytes(std::span<const std::uint8_t> bytes) {
  const hn::ScalableTag<std::uint8_t> d;
  const hn::ScalableTag<std::uint64_t> wide;
  auto sums = hn::Zero(wide);
  std::size_t i = 0;
#pragma GCC unroll 4
  for (; i + hn::MaxLanes(d) <= bytes.size(); i += hn::MaxLanes(d))
    sums = hn::Add(sums, hn::SumsOf8(hn::LoadU(d, &bytes[i])));
  return std::accumulate(bytes.begin() + i, bytes.end(), hn::GetLane(hn::SumOfLanes(wide, sums)));
}

template <class Unit>
HWY_INLINE void weigh_units(std::span<const std::byte> bytes, std::uint16_t* HWY_RESTRICT weights) {
  const WordView<Unit> units{bytes};
  for (std::size_t i = 0; i < units.size(); ++i) weights[i] = std::popcount(units[i]);
}

void weigh(std::span<const std::byte> bytes, std::size_t unit_bytes, std::uint16_t* weights) {
  if (unit_bytes == 1) return weigh_units<std::uint8_t>(bytes, weights);
  if (unit_bytes == 2) return weigh_units<std::uint16_t>(bytes, weights);
  if (unit_bytes == 4) return weigh_units<std::uint32_t>(bytes, weights);
  if (unit_bytes == 8) return weigh_units<std::uint64_t>(bytes, weights);
  for (std::size_t i = 0; i < bytes.size() / unit_bytes; ++i)
    weights[i] =
        static_cast<std::uint16_t>(ones_in_words(bytes.subspan(i * unit_bytes, unit_bytes)));
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(count_bits);
HWY_EXPORT(count_columns);
HWY_EXPORT(add_up_bytes);
HWY_EXPORT(weigh);

void count_ones(std::span<const std::byte> bytes, BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_bits)(bytes, nullptr, counts);
}

void count_differences(std::span<const std::byte> a, const std::byte* b, BitCounts& counts) {
  HWY_DYNAMIC_DISPATCH(count_bits)(a, b, counts);
}

void count_ones_by_column(std::span<const std::byte> bytes, std::span<std::uint32_t> ones) {
  for (const std::size_t most = 255 * (ones.size() / 8); !bytes.empty();
       bytes = bytes.subspan(std::min(most, bytes.size()))) {
    std::vector<std::uint8_t> part(ones.size());
    add_ones_by_column(bytes.first(std::min(most, bytes.size())), part);
    std::ranges::transform(part, ones, ones.begin(), std::plus{});
  }
}

void add_ones_by_column(std::span<const std::byte> bytes, std::span<std::uint8_t> ones) {
  HWY_DYNAMIC_DISPATCH(count_columns)(bytes, ones);
}

std::uint64_t sum_of_bytes(std::span<const std::uint8_t> bytes) {
  return HWY_DYNAMIC_DISPATCH(add_up_bytes)(bytes);
}

void hamming_weights(std::span<const std::byte> bytes, std::size_t unit_bytes,
                     std::vector<std::uint16_t>& weights) {
  weights.resize(bytes.size() / unit_bytes);
  HWY_DYNAMIC_DISPATCH(weigh)(bytes, unit_bytes, weights.data());
}

}  // namespace rngscope
#endif
