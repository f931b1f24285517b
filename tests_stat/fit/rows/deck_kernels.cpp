#include "rngscope/tests_stat/fit/rows/deck_kernels.hpp"

#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/fit/rows/deck_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::rows::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

bool whole_numbers_of(const std::uint64_t* HWY_RESTRICT row, std::size_t n,
                      std::uint32_t* HWY_RESTRICT numbers) {
  // Adding 2^52 leaves a small whole number in the low bits, and changes no other by as much.
  constexpr auto kShift = std::bit_cast<std::uint64_t>(0x1p52);
  std::uint64_t strays = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const double shifted = std::bit_cast<double>(row[i]) + 0x1p52;
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(shifted) ^ kShift;
    strays |= bits >> 32 | (std::bit_cast<std::uint64_t>(shifted - 0x1p52) ^ row[i]) << 1;
    numbers[i] = static_cast<std::uint32_t>(bits);
  }
  return strays == 0;
}

std::uint64_t weighted_sum_of(const std::uint32_t* deck, std::size_t n,
                              const std::uint64_t* weights) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < n; ++i) sum += deck[i] * weights[i];
  return sum;
}

/// Each item is cut out of its cycle in turn, which needs no branch. The last of each is fixed.
HWY_INLINE std::uint32_t cycles_by_cutting(std::uint32_t* deck, std::uint32_t* inverse,
                                           std::uint32_t n) {
  std::uint32_t cycles = 0;
  for (std::uint32_t i = 0; i < n; ++i) {
    const std::uint32_t after = deck[i];
    const std::uint32_t before = inverse[i];
    cycles += after == i ? 1 : 0;
    deck[before] = after;
    inverse[after] = before;
  }
  return cycles;
}

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE std::uint32_t cycles_of(std::uint32_t* deck, std::uint32_t* inverse, std::uint32_t n) {
  return cycles_by_cutting(deck, inverse, n);
}
#else
constexpr std::uint32_t kByteDeck = 64;
using ByteDeck = std::array<std::uint8_t, kByteDeck>;

template <class D, class V>
HWY_INLINE V look_up(D d, const ByteDeck& table, V places) {
  const V within = hn::And(places, hn::Set(d, 15));
  const V block = hn::Xor(places, within);
  V found = hn::TableLookupBytes(hn::LoadDup128(d, table.data()), within);
  for (std::uint8_t start = 16; start < kByteDeck; start += 16) {
    found = hn::IfThenElse(hn::Eq(block, hn::Set(d, start)),
                           hn::TableLookupBytes(hn::LoadDup128(d, &table[start]), within), found);
  }
  return found;
}

/// Pointer jumping: after k rounds each item knows the least of 2^k items along its cycle.
HWY_INLINE std::uint32_t cycles_of(std::uint32_t* deck, std::uint32_t* inverse, std::uint32_t n) {
  if (n <= 16 || n > kByteDeck) return cycles_by_cutting(deck, inverse, n);
  const hn::CappedTag<std::uint8_t, kByteDeck> d;
  alignas(64) std::array<ByteDeck, 2> ahead;
  alignas(64) std::array<ByteDeck, 2> least;
  for (std::uint8_t i = 0; i < kByteDeck; ++i) ahead[0][i] = least[0][i] = i;
  for (std::size_t i = 0; i < n; ++i) ahead[0][i] = static_cast<std::uint8_t>(deck[i]);
  for (int round = 0; round < 6; ++round) {
    const int from = round % 2;
    for (std::size_t i = 0; i < kByteDeck; i += hn::Lanes(d)) {
      const auto places = hn::Load(d, &ahead[from][i]);
      hn::Store(hn::Min(hn::Load(d, &least[from][i]), look_up(d, least[from], places)), d,
                &least[1 - from][i]);
      hn::Store(look_up(d, ahead[from], places), d, &ahead[1 - from][i]);
    }
  }
  std::uint8_t leaders = 0;
  for (std::uint8_t i = 0; i < kByteDeck; ++i) leaders += least[0][i] == i ? 1 : 0;
  return leaders - (kByteDeck - n);
}
#endif

DeckCounts counts_of(std::uint32_t* deck, std::uint32_t* inverse, std::uint32_t n) {
  std::uint32_t rises = 0;
  std::uint32_t inverse_rises = 0;
  std::uint32_t successions = 0;
  std::uint32_t fixed = deck[0] == 0 ? 1 : 0;
  for (std::uint32_t i = 1; i < n; ++i) {
    const std::size_t at = i;
    rises += deck[at] > deck[at - 1] ? 1 : 0;
    inverse_rises += inverse[at] > inverse[at - 1] ? 1 : 0;
    successions += deck[at] == deck[at - 1] + 1 ? 1 : 0;
    fixed += deck[at] == i ? 1 : 0;
  }
  return {rises, inverse_rises, successions, fixed, cycles_of(deck, inverse, n)};
}

}  // namespace rngscope::rows::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::rows {
namespace {

HWY_EXPORT(whole_numbers_of);
HWY_EXPORT(weighted_sum_of);
HWY_EXPORT(counts_of);

}  // namespace

bool take_whole_numbers(std::span<const std::uint64_t> row, std::uint32_t* numbers) {
  return HWY_DYNAMIC_DISPATCH(whole_numbers_of)(row.data(), row.size(), numbers);
}

std::uint64_t weighted_sum(std::span<const std::uint32_t> deck, const std::uint64_t* weights) {
  return HWY_DYNAMIC_DISPATCH(weighted_sum_of)(deck.data(), deck.size(), weights);
}

DeckCounts count_in_deck(std::span<std::uint32_t> deck, std::span<std::uint32_t> inverse) {
  return HWY_DYNAMIC_DISPATCH(counts_of)(deck.data(), inverse.data(),
                                         static_cast<std::uint32_t>(deck.size()));
}

}  // namespace rngscope::rows
#endif
