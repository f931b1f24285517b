#include "rngscope/tests_stat/kernels/matches.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/matches.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::size_t count_matches_kernel(std::span<const std::uint8_t> pattern, const std::uint8_t* text,
                                 std::span<std::uint32_t> counts) {
  constexpr hn::CappedTag<std::uint8_t, kMatchSlack / 4> kTag;
  constexpr std::size_t kLanes = hn::MaxLanes(kTag);
  constexpr std::size_t kMostInAByte = 255;
  std::uint32_t most = 0;
  std::size_t best_start = 0;
  for (std::size_t start = 0; start < counts.size(); start += 4 * kLanes) {
    std::uint32_t totals[4 * kLanes] = {};
    for (std::size_t from = 0; from < pattern.size(); from += kMostInAByte) {
      decltype(hn::Zero(kTag)) sums[4] = {hn::Zero(kTag), hn::Zero(kTag), hn::Zero(kTag),
                                          hn::Zero(kTag)};
      const std::size_t end = std::min(pattern.size(), from + kMostInAByte);
      for (std::size_t i = from; i < end; ++i) {
        const auto wanted = hn::Set(kTag, pattern[i]);
#pragma GCC unroll 4
        for (std::size_t j = 0; j < 4; ++j) {
          const auto equal = hn::Eq(wanted, hn::LoadU(kTag, text + start + i + j * kLanes));
          sums[j] = hn::Sub(sums[j], hn::VecFromMask(kTag, equal));
        }
      }
      std::uint8_t bytes[4 * kLanes];
      for (std::size_t j = 0; j < 4; ++j) hn::StoreU(sums[j], kTag, bytes + j * kLanes);
      for (std::size_t s = 0; s < 4 * kLanes; ++s) totals[s] += bytes[s];
    }
    const std::size_t shifts = std::min(4 * kLanes, counts.size() - start);
    std::uint32_t largest = 0;
    for (std::size_t s = 0; s < shifts; ++s) {
      counts[start + s] = totals[s];
      largest = largest > totals[s] ? largest : totals[s];
    }
    if (largest < most) continue;
    most = largest;
    best_start = start;
  }
  std::size_t best = std::min(best_start + 4 * kLanes, counts.size()) - 1;
  while (counts[best] != most) --best;
  return best;
}

}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(count_matches_kernel);

std::size_t count_matches(std::span<const std::uint8_t> pattern, const std::uint8_t* text,
                          std::span<std::uint32_t> counts) {
  return HWY_DYNAMIC_DISPATCH(count_matches_kernel)(pattern, text, counts);
}

}  // namespace rngscope
#endif
