#include "rngscope/tests_stat/kernels/parity_sums.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "rngscope/core/integers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/parity_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Transforms two bits of the index: those worth `quarter` and twice that.
HWY_INLINE void walsh_quarters(double* HWY_RESTRICT a, double* HWY_RESTRICT b,
                               double* HWY_RESTRICT c, double* HWY_RESTRICT d,
                               std::size_t quarter) {
  for (std::size_t i = 0; i < quarter; ++i) {
    const double first_sum = a[i] + b[i];
    const double first_difference = a[i] - b[i];
    const double second_sum = c[i] + d[i];
    const double second_difference = c[i] - d[i];
    a[i] = first_sum + second_sum;
    b[i] = first_difference + second_difference;
    c[i] = first_sum - second_sum;
    d[i] = first_difference - second_difference;
  }
}

/// Depth first, so that most of the work is on parts that are in the cache.
void walsh_in_place(double* sums, std::size_t size) {
  if (size == 16) {
    for (double* at = sums; at < sums + 16; at += 4) walsh_quarters(at, at + 1, at + 2, at + 3, 1);
    return walsh_quarters(sums, sums + 4, sums + 8, sums + 12, 4);
  }
  if (size == 2) {
    const double difference = sums[0] - sums[1];
    sums[0] += sums[1];
    sums[1] = difference;
  }
  if (size < 4) return;
  const std::size_t quarter = size / 4;
  for (std::size_t at = 0; at < size; at += quarter) walsh_in_place(sums + at, quarter);
  walsh_quarters(sums, sums + quarter, sums + 2 * quarter, sums + 3 * quarter, quarter);
}

OddWindows count_odd(std::span<const std::uint8_t> packed, unsigned mask, int stride) {
  const hn::ScalableTag<std::uint64_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const auto* words = reinterpret_cast<const std::uint64_t*>(packed.data());
  const auto starts = hn::Set(d, ~std::uint64_t{0} / low_mask(stride));
  auto odd = hn::Zero(d);
  std::size_t word = 0;
  for (; word + 4 * lanes < packed.size() / 8; word += 4 * lanes) {
    hn::Vec<decltype(d)> parities[4] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
    for (unsigned terms = mask; terms != 0; terms &= terms - 1) {
      // A load that starts a byte later has the bits that the shift would lose.
      const int place = std::countr_zero(terms);
      const std::uint8_t* from = reinterpret_cast<const std::uint8_t*>(words + word) + place / 8;
      for (std::size_t k = 0; k < 4; ++k, from += 8 * lanes) {
        const auto early = hn::LoadU(d, reinterpret_cast<const std::uint64_t*>(from));
        const auto late = hn::LoadU(d, reinterpret_cast<const std::uint64_t*>(from + 1));
        parities[k] = hn::Xor(parities[k], hn::Or(hn::ShiftRightSame(early, place % 8),
                                                  hn::ShiftLeftSame(late, 8 - place % 8)));
      }
    }
    for (const auto& bits : parities)
      odd = hn::Add(odd, hn::PopulationCount(hn::And(bits, starts)));
  }
  OddWindows found{64 * word / stride, hn::GetLane(hn::SumOfLanes(d, odd))};
  for (std::size_t at = 64 * word; at + std::bit_width(mask) <= 8 * packed.size();) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &packed[at / 8], std::min(sizeof bits, packed.size() - at / 8));
    std::uint64_t parities = 0;
    for (unsigned terms = mask; terms != 0; terms &= terms - 1)
      parities ^= bits >> std::countr_zero(terms);
    const std::size_t places =
        std::min<std::size_t>(48, 8 * packed.size() - at - std::bit_width(mask) + 1);
    const std::uint64_t counted = hn::GetLane(starts) & low_mask(static_cast<int>(places));
    found.windows += std::popcount(counted);
    found.odd += std::popcount(parities & counted);
    at += 48;
  }
  return found;
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(walsh_in_place);
HWY_EXPORT(count_odd);

void walsh_transform(std::span<double> counts) {
  HWY_DYNAMIC_DISPATCH(walsh_in_place)(counts.data(), counts.size());
}

OddWindows count_odd_windows(std::span<const std::uint8_t> packed, unsigned mask, int stride) {
  return HWY_DYNAMIC_DISPATCH(count_odd)(packed, mask, stride);
}

}  // namespace rngscope
#endif
