#include "rngscope/tests_stat/testu01/uniforms/uniform_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/uniforms/uniform_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Words that make one 64-bit map, and items that are worked on side by side.
constexpr std::size_t kBlock = 64;
using WordLanes = hn::CappedTag<std::uint32_t, kBlock>;
using SignedLanes = hn::RebindToSigned<WordLanes>;

HWY_INLINE auto load_after(int r, const std::uint32_t* words) {
  return hn::ShiftLeftSame(hn::LoadU(WordLanes{}, words), r);
}

/// Bit i tells whether word i of a block passes the test, which takes a vector of them at a time.
template <class Test>
HWY_INLINE std::uint64_t block_map(const std::uint32_t* words, const Test& test) {
  const SignedLanes d;
  std::uint64_t map = 0;
  for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
    std::uint8_t bytes[8] = {};
    hn::StoreMaskBits(d, test(words + i), bytes);
    for (std::size_t byte = 0; 8 * byte < hn::Lanes(d); ++byte) {
      map |= std::uint64_t{bytes[byte]} << (i + 8 * byte);
    }
  }
  return map;
}

HWY_INLINE std::uint64_t block_mask(std::size_t words_left) {
  return words_left < kBlock ? (std::uint64_t{1} << words_left) - 1 : ~std::uint64_t{0};
}

// Most targets compare only signed lanes. With the top bit turned, their order is the unsigned one.
constexpr std::uint32_t kTopBit = 0x80000000;

struct IsVisit {
  HWY_INLINE auto operator()(const std::uint32_t* words) const {
    const SignedLanes d;
    const auto offset =
        hn::Sub(load_after(interval.r, words), hn::Set(WordLanes{}, interval.start ^ kTopBit));
    return hn::Lt(hn::BitCast(d, offset),
                  hn::Set(d, static_cast<std::int32_t>(interval.length ^ kTopBit)));
  }
  WordInterval interval;
};

struct HasBit {
  HWY_INLINE auto operator()(const std::uint32_t* words) const {
    const SignedLanes d;
    return hn::MaskFromVec(hn::BroadcastSignBit(hn::BitCast(d, load_after(from_top, words))));
  }
  int from_top;
};

/// Whether the next word is below this one, once the bits of `turned` are inverted.
struct EndsRun {
  HWY_INLINE auto operator()(const std::uint32_t* words) const {
    const SignedLanes d;
    const auto turn = hn::Set(WordLanes{}, turned);
    return hn::Lt(hn::BitCast(d, hn::Xor(load_after(r, words + 1), turn)),
                  hn::BitCast(d, hn::Xor(load_after(r, words), turn)));
  }
  int r;
  std::uint32_t turned;
};

std::vector<std::uint32_t> visits(Words words, WordInterval interval) {
  std::vector<std::uint64_t> maps((words.size() + kBlock - 1) / kBlock);
  std::size_t total = 0;
  for (std::size_t at = 0; at < words.size(); at += kBlock) {
    maps[at / kBlock] = block_map(&words[at], IsVisit{interval}) & block_mask(words.size() - at);
    total += std::popcount(maps[at / kBlock]);
  }
  // Writing a few places whether they exist or not spares most mispredicted branches.
  constexpr std::size_t kAtOnce = 6;
  std::vector<std::uint32_t> places(total + kAtOnce);
  std::uint32_t* end = places.data();
  for (std::size_t block = 0; block < maps.size(); ++block) {
    std::uint64_t map = maps[block];
    std::uint32_t* next = end;
    end += std::popcount(map);
    while (map != 0) {
      for (std::size_t i = 0; i < kAtOnce; ++i, map &= map - 1) {
        *next++ = static_cast<std::uint32_t>(block * kBlock + std::countr_zero(map));
      }
    }
  }
  places.resize(total);
  return places;
}

void group_weights(Words words, std::size_t k, WordInterval interval,
                   std::span<std::uint64_t> counts) {
  for (std::size_t at = 0; at < words.size(); at += k) {
    std::uint32_t weight = 0;
    for (const std::uint32_t word : words.subspan(at, k)) {
      weight += (word << interval.r) - interval.start < interval.length ? 1 : 0;
    }
    ++counts[weight];
  }
}

/// The set of values in a hand, but for those from `first` to `first` + 31 only.
HWY_INLINE std::uint32_t values_held(const std::uint32_t* hand, std::size_t k, int r, int s,
                                     std::uint32_t first) {
  std::uint32_t held = 0;
  for (std::size_t i = 0; i < k; ++i) {
    const std::uint32_t value = bits_after(r, s, hand[i]) - first;
    held |= (value < 32 ? 1U : 0U) << (value & 31);
  }
  return held;
}

/// Hands of 8 values below 32 are too short for a loop each. Their sets are joined in pairs, then
/// in fours, then in eights, across the hands of a block. Returns the words that it counted.
std::size_t hands_of_eight(Words words, int r, int s, std::span<std::uint64_t> counts) {
  constexpr std::size_t kWords = 8 * kBlock;
  std::size_t at = 0;
  for (; at + kWords <= words.size(); at += kWords) {
    std::array<std::uint32_t, kWords / 2> twos;
    std::array<std::uint32_t, kWords / 4> fours;
    std::array<std::uint32_t, kWords / 8> eights;
    for (std::size_t i = 0; i < twos.size(); ++i) {
      twos[i] =
          1U << bits_after(r, s, words[at + 2 * i]) | 1U << bits_after(r, s, words[at + 2 * i + 1]);
    }
    for (std::size_t i = 0; i < fours.size(); ++i) fours[i] = twos[2 * i] | twos[2 * i + 1];
    for (std::size_t i = 0; i < eights.size(); ++i) eights[i] = fours[2 * i] | fours[2 * i + 1];
    for (const std::uint32_t held : eights) ++counts[std::popcount(held)];
  }
  return at;
}

void poker_hands(Words words, std::size_t k, int r, int s, std::span<std::uint64_t> counts) {
  if (k == 8 && s <= 5) words = words.subspan(hands_of_eight(words, r, s, counts));
  for (std::size_t at = 0; at < words.size(); at += k) {
    int distinct = std::popcount(values_held(&words[at], k, r, s, 0));
    if (s > 5) distinct += std::popcount(values_held(&words[at], k, r, s, 32));
    ++counts[distinct];
  }
}

/// `planes` hold the values' bits, and `places` those that agree in the bits before. The result has
/// the places from the one on at which every value of the remaining bits has been among them.
template <int Bits>
HWY_INLINE std::uint64_t once_all_seen(const std::uint64_t* planes, std::uint64_t places) {
  if constexpr (Bits == 0) {
    return places | -places;
  } else {
    return once_all_seen<Bits - 1>(planes + 1, places & *planes) &
           once_all_seen<Bits - 1>(planes + 1, places & ~*planes);
  }
}

template <int Bits>
std::vector<Segment> coupons_of(Words words, int r) {
  const std::size_t blocks = words.size() / kBlock;
  std::vector<std::array<std::uint64_t, Bits>> planes(blocks);
  for (std::size_t block = 0; block < blocks; ++block) {
    for (int bit = 0; bit < Bits; ++bit) {
      planes[block][bit] = block_map(&words[block * kBlock], HasBit{r + bit});
    }
  }
  std::vector<Segment> segments(words.size() >> Bits);
  Segment* next = segments.data();
  for (std::size_t at = 0; at / kBlock + 1 < blocks;) {
    const auto* const here = &planes[at / kBlock];
    std::uint64_t ahead[Bits];
    for (int bit = 0; bit < Bits; ++bit) {
      ahead[bit] = here[0][bit] >> (at % kBlock) | here[1][bit] << 1 << (~at % kBlock);
    }
    const std::uint64_t done = once_all_seen<Bits>(ahead, ~std::uint64_t{0});
    const int length = 1 + std::countr_zero(done | std::uint64_t{1} << (kMostCouponDraws - 1));
    const int needed = 1 + std::countr_zero(done | std::uint64_t{1} << kMostCouponDraws);
    *next++ = {static_cast<std::uint8_t>(length), static_cast<std::uint8_t>(needed)};
    at += length;
  }
  segments.resize(next - segments.data());
  return segments;
}

std::vector<Segment> coupons(Words words, int r, int s) {
  constexpr std::array kByBits{coupons_of<1>, coupons_of<2>, coupons_of<3>, coupons_of<4>};
  return kByBits.at(s - 1)(words, r);
}

MonotoneStretches monotone_stretches(Words words, int r, bool up) {
  MonotoneStretches stretches{words.size()};
  const EndsRun ends_run{r, up ? kTopBit : ~kTopBit};
  std::uint64_t before = 0;
  for (std::size_t at = 0; at + 1 < words.size(); at += kBlock) {
    const std::uint64_t steps =
        ~block_map(&words[at], ends_run) & block_mask(words.size() - 1 - at);
    std::uint64_t unbroken = steps;
    for (std::size_t length = 1; length < stretches.size(); ++length) {
      stretches[length] += std::popcount(unbroken);
      unbroken &= steps << length | before >> (kBlock - length);
    }
    before = steps;
  }
  return stretches;
}

double lagged_products(Words words, int r, std::size_t lag) {
  // Whole numbers add alike in any order. 40 bits of each leave room for 2^23 terms.
  constexpr int kDropped = 24;
  std::uint64_t sum = 0;
  for (std::size_t i = lag; i < words.size(); ++i) {
    sum += std::uint64_t{words[i - lag] << r} * (words[i] << r) >> kDropped;
  }
  const std::uint64_t quarters = (words.size() - std::min(lag, words.size())) << (62 - kDropped);
  return std::ldexp(static_cast<std::int64_t>(sum - quarters), kDropped - 64);
}

/// The products of so many groups. Side by side, no multiplication waits for the one before.
template <std::size_t Side>
HWY_INLINE void multiply_groups(const std::uint32_t* words, int r, std::size_t t, double scale,
                                double* products) {
  std::array<double, Side> product;
  product.fill(scale);
  for (std::size_t i = 0; i < t; ++i) {
    for (std::size_t group = 0; group < Side; ++group) product[group] *= words[group * t + i] << r;
  }
  std::copy_n(product.begin(), Side, products);
}

void product_places(Words words, int r, std::size_t t, std::span<double> places) {
  constexpr std::size_t kSide = 4;
  const double scale = std::ldexp(1, -32 * static_cast<int>(t));
  std::size_t group = 0;
  for (; group + kSide <= places.size(); group += kSide) {
    multiply_groups<kSide>(&words[group * t], r, t, scale, &places[group]);
  }
  for (; group < places.size(); ++group) {
    multiply_groups<1>(&words[group * t], r, t, scale, &places[group]);
  }
  // -ln x is a sum of t exponentials, so the place of x is x times t terms of the series of 1 / x.
  for (std::size_t at = 0; at < places.size(); at += kBlock) {
    const std::span products = places.subspan(at, std::min(kBlock, places.size() - at));
    std::array<double, kBlock> logs{};
    for (std::size_t i = 0; i < products.size(); ++i) {
      if (products[i] > 0) logs[i] = -std::log(products[i]);
    }
    std::array<double, kBlock> series;
    series.fill(1);
    for (std::size_t power = t - 1; power > 0; --power) {
      const double share = 1 / static_cast<double>(power);
      for (std::size_t i = 0; i < kBlock; ++i) series[i] = 1 + series[i] * (logs[i] * share);
    }
    for (std::size_t i = 0; i < products.size(); ++i) {
      products[i] = std::min(products[i] * series[i], 1.0);
    }
  }
}

/// a less about the nearest multiple of b. Any multiple keeps the common divisors, so the quotient
/// may be rough, and for b = 0 anything.
template <class Vector>
HWY_INLINE Vector reduced(Vector a, Vector b) {
  const hn::Rebind<float, SignedLanes> reals;
  const auto quotient = hn::Div(hn::ConvertTo(reals, a), hn::ConvertTo(reals, b));
  return hn::Sub(a, hn::Mul(hn::NearestInt(quotient), b));
}

/// Euclid's algorithm on a block of pairs, until one of each pair is 0.
HWY_INLINE void reduce_pairs(std::int32_t* first, std::int32_t* second) {
  const SignedLanes d;
  for (bool done = false; !done;) {
    auto smaller = hn::Zero(d);
    for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      hn::StoreU(reduced(hn::LoadU(d, first + i), hn::LoadU(d, second + i)), d, first + i);
    }
    for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      const auto a = hn::LoadU(d, first + i);
      const auto b = reduced(hn::LoadU(d, second + i), a);
      hn::StoreU(b, d, second + i);
      smaller = hn::Or(smaller, hn::Min(hn::Abs(a), hn::Abs(b)));
    }
    done = hn::AllTrue(d, hn::Eq(smaller, hn::Zero(d)));
  }
}

void common_divisors(Words words, int r, int s, std::span<std::uint64_t> counts) {
  const auto last = static_cast<std::int32_t>(counts.size() - 1);
  for (std::size_t at = 0; at < words.size(); at += 2 * kBlock) {
    const std::size_t pairs = std::min(kBlock, (words.size() - at) / 2);
    std::array<std::int32_t, kBlock> first{};
    std::array<std::int32_t, kBlock> second{};
    for (std::size_t i = 0; i < pairs; ++i) {
      const auto a = static_cast<std::int32_t>(bits_after(r, s, words[at + 2 * i]));
      const auto b = static_cast<std::int32_t>(bits_after(r, s, words[at + 2 * i + 1]));
      first[i] = b == 0 ? 0 : a;
      second[i] = a == 0 ? 0 : b;
    }
    reduce_pairs(first.data(), second.data());
    for (std::size_t i = 0; i < kBlock; ++i) {
      first[i] = std::min(std::abs(first[i] + second[i]), last);
    }
    for (std::size_t i = 0; i < pairs; ++i) ++counts[first[i]];
  }
}

}  // namespace
}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {

HWY_EXPORT(visits);
HWY_EXPORT(group_weights);
HWY_EXPORT(poker_hands);
HWY_EXPORT(coupons);
HWY_EXPORT(monotone_stretches);
HWY_EXPORT(lagged_products);
HWY_EXPORT(product_places);
HWY_EXPORT(common_divisors);

std::vector<std::uint32_t> find_visits(Words words, WordInterval interval) {
  return HWY_DYNAMIC_DISPATCH(visits)(words, interval);
}

void count_group_weights(Words words, std::size_t k, WordInterval interval,
                         std::span<std::uint64_t> counts) {
  HWY_DYNAMIC_DISPATCH(group_weights)(words, k, interval, counts);
}

void count_poker_hands(Words words, std::size_t k, int r, int s, std::span<std::uint64_t> counts) {
  HWY_DYNAMIC_DISPATCH(poker_hands)(words, k, r, s, counts);
}

std::vector<Segment> collect_coupons(Words words, int r, int s) {
  return HWY_DYNAMIC_DISPATCH(coupons)(words, r, s);
}

MonotoneStretches count_monotone_stretches(Words words, int r, bool up) {
  return HWY_DYNAMIC_DISPATCH(monotone_stretches)(words, r, up);
}

double sum_lagged_products(Words words, int r, std::size_t lag) {
  return HWY_DYNAMIC_DISPATCH(lagged_products)(words, r, lag);
}

void place_products(Words words, int r, std::size_t t, std::span<double> places) {
  HWY_DYNAMIC_DISPATCH(product_places)(words, r, t, places);
}

void count_common_divisors(Words words, int r, int s, std::span<std::uint64_t> counts) {
  HWY_DYNAMIC_DISPATCH(common_divisors)(words, r, s, counts);
}

}  // namespace rngscope::testu01
#endif
