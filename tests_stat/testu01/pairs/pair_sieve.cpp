#include "rngscope/tests_stat/testu01/pairs/pair_sieve.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/pairs/pair_sieve.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using SketchTag = hn::CappedTag<std::uint8_t, 64>;
using SignedSketchTag = hn::RebindToSigned<SketchTag>;

/// The runs' sketches, end to end, so that one loop covers them.
struct Candidates {
  const std::uint8_t* bytes;
  std::size_t stride;
  std::size_t count;
};

template <std::size_t kPlanes>
HWY_INLINE Candidates join_runs(const Sketches& sketches, std::span<const PointRun> runs,
                                std::vector<std::uint8_t>& scratch) {
  const SketchTag d;
  std::size_t count = 0;
  for (const PointRun run : runs) count += run.end - run.begin;
  const std::size_t stride = hwy::RoundUpTo(count, 64) + 64;
  if (scratch.size() < kPlanes * stride + 64) scratch.resize(kPlanes * stride + 64);
  std::uint8_t* const joined =
      scratch.data() + (-reinterpret_cast<std::uintptr_t>(scratch.data()) & 63);
  const std::uint8_t* const from = sketches.bytes.data();
  const std::size_t from_stride = sketches.stride;
  std::uint8_t* to = joined;
  for (const PointRun run : runs) {
    const std::size_t length = run.end - run.begin;
    for (std::size_t i = 0; i < length; i += hn::Lanes(d)) {
      for (std::size_t j = 0; j < kPlanes; ++j) {
        hn::StoreU(hn::LoadU(d, from + j * from_stride + run.begin + i), d, to + j * stride + i);
      }
    }
    to += length;
  }
  return {joined, stride, count};
}

/// Keeps the pairs of candidate `first` with those that the mask marks, from `start` on.
HWY_NOINLINE void keep_marked(hn::Mask<SignedSketchTag> marks, std::span<const PointRun> runs,
                              std::size_t first, std::size_t start,
                              std::vector<PointPair>& survivors) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(SignedSketchTag{}, marks, bits.data());
  for (std::size_t lane = 0; lane < hn::Lanes(SketchTag{}); ++lane) {
    std::size_t second = start + lane;
    if ((bits[lane / 8] >> (lane % 8) & 1) == 0) continue;
    for (const PointRun run : runs) {
      if (second < run.end - run.begin) {
        survivors.push_back({static_cast<std::uint32_t>(runs.front().begin + first),
                             static_cast<std::uint32_t>(run.begin + second)});
        break;
      }
      second -= run.end - run.begin;
    }
  }
}

template <std::size_t kPlanes>
void sieve_planes(const Sketches& sketches, std::span<const PointRun> runs,
                  std::vector<std::uint8_t>& scratch, std::vector<PointPair>& survivors) {
  const SketchTag d;
  const SignedSketchTag signed_d;
  const auto [bytes, stride, count] = join_runs<kPlanes>(sketches, runs, scratch);
  // The bias turns differences from -reach to reach into the lowest signed bytes.
  const auto bias = hn::Set(d, static_cast<std::uint8_t>(sketches.reach + 128));
  const auto beyond = hn::Set(signed_d, static_cast<std::int8_t>(2 * sketches.reach - 127));
  const std::size_t own = runs.front().end - runs.front().begin;
  for (std::size_t first = 0; first < own; ++first) {
    hn::Vec<SketchTag> offsets[kPlanes];
    for (std::size_t j = 0; j < kPlanes; ++j) {
      offsets[j] = hn::Sub(bias, hn::Set(d, bytes[j * stride + first]));
    }
    const auto marks_at = [&, bytes = bytes, stride = stride](std::size_t i) HWY_ATTR {
      auto widest = hn::BitCast(signed_d, hn::Add(offsets[0], hn::LoadU(d, bytes + i)));
      for (std::size_t j = 1; j < kPlanes; ++j) {
        const auto gap = hn::Add(offsets[j], hn::LoadU(d, bytes + j * stride + i));
        widest = hn::Max(widest, hn::BitCast(signed_d, gap));
      }
      return hn::Lt(widest, beyond);
    };
    // The first step starts just after the point itself, and the others are aligned.
    const std::size_t start = first + 1;
    std::size_t next = hwy::RoundUpTo(start + 1, hn::Lanes(d));
    if (const auto marks = marks_at(start); HWY_UNLIKELY(!hn::AllFalse(signed_d, marks))) {
      keep_marked(hn::And(marks, hn::FirstN(signed_d, next - start)), runs, first, start,
                  survivors);
    }
    for (; next < count; next += hn::Lanes(d)) {
      const auto marks = marks_at(next);
      if (HWY_UNLIKELY(!hn::AllFalse(signed_d, marks))) {
        keep_marked(marks, runs, first, next, survivors);
      }
    }
  }
}

void sieve(const Sketches& sketches, std::span<const PointRun> runs,
           std::vector<std::uint8_t>& scratch, std::vector<PointPair>& survivors) {
  switch (sketches.planes) {
    case kSketchSizes[0]:
      return sieve_planes<kSketchSizes[0]>(sketches, runs, scratch, survivors);
    case kSketchSizes[1]:
      return sieve_planes<kSketchSizes[1]>(sketches, runs, scratch, survivors);
    case kSketchSizes[2]:
      return sieve_planes<kSketchSizes[2]>(sketches, runs, scratch, survivors);
    default:
      return sieve_planes<kSketchSizes[3]>(sketches, runs, scratch, survivors);
  }
}

}  // namespace
}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {

HWY_EXPORT(sieve);

void sieve_pairs(const Sketches& sketches, std::span<const PointRun> runs,
                 std::vector<std::uint8_t>& scratch, std::vector<PointPair>& survivors) {
  HWY_DYNAMIC_DISPATCH(sieve)(sketches, runs, scratch, survivors);
}

}  // namespace rngscope::testu01
#endif
