#include "rngscope/tests_stat/kernels/slices.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/slices.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Word>
HWY_INLINE std::size_t list_clear_of(std::span<const std::byte> bytes, Word mask,
                                     std::uint32_t* HWY_RESTRICT places) {
  constexpr std::size_t kGroup = 32;
  const hn::CappedTag<Word, kGroup> d;
  const WordView<Word> words{bytes};
  const auto* lanes = reinterpret_cast<const Word*>(bytes.data());
  std::size_t count = 0;
  std::size_t i = 0;
  for (; i + kGroup <= words.size(); i += kGroup) {
    std::uint32_t clear = 0;
    HWY_UNROLL(8)
    for (std::size_t j = 0; j < kGroup; j += hn::Lanes(d)) {
      const auto masked = hn::And(hn::LoadU(d, lanes + i + j), hn::Set(d, mask));
      std::uint64_t bits = 0;
      hn::StoreMaskBits(d, hn::Eq(masked, hn::Zero(d)), reinterpret_cast<std::uint8_t*>(&bits));
      clear |= static_cast<std::uint32_t>(bits) << j;
    }
    // The first place is written even if there is none, which saves an unpredictable branch.
    do {
      places[count] = static_cast<std::uint32_t>(i + std::countr_zero(clear));
      count += clear != 0 ? 1 : 0;
      clear &= clear - 1;
    } while (clear != 0);
  }
  for (; i < words.size(); ++i) {
    if ((words[i] & mask) == 0) places[count++] = static_cast<std::uint32_t>(i);
  }
  return count;
}

std::size_t list_clear(const Block& block, std::uint64_t mask, std::uint32_t* places) {
  return block.layout.width == 32 ? list_clear_of<std::uint32_t>(block.bytes, mask, places)
                                  : list_clear_of<std::uint64_t>(block.bytes, mask, places);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(list_clear);

std::size_t list_clear_words(const Block& block, std::uint64_t mask,
                             std::span<std::uint32_t> places) {
  return HWY_DYNAMIC_DISPATCH(list_clear)(block, mask, places.data());
}

}  // namespace rngscope
#endif
