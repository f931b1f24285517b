#include "rngscope/tests_stat/kernels/scans.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/kernels/scans.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Word>
HWY_INLINE auto load(std::span<const std::byte> bytes, std::size_t index) {
  return hn::LoadU(hn::ScalableTag<Word>{}, reinterpret_cast<const Word*>(bytes.data()) + index);
}

template <class Word>
HWY_INLINE std::size_t find_word(const Block& block, std::size_t i, Word mask, Word a, Word b) {
  const hn::ScalableTag<Word> d;
  const WordView<Word> words{block.bytes};
  for (; i + hn::Lanes(d) <= words.size(); i += hn::Lanes(d)) {
    const auto masked = hn::And(load<Word>(block.bytes, i), hn::Set(d, mask));
    if (!hn::AllFalse(d, hn::Or(hn::Eq(masked, hn::Set(d, a)), hn::Eq(masked, hn::Set(d, b)))))
      break;
  }
  while (i < words.size() && (words[i] & mask) != a && (words[i] & mask) != b) ++i;
  return i;
}

std::size_t find(const Block& block, std::size_t start, std::uint64_t mask, std::uint64_t a,
                 std::uint64_t b) {
  return block.layout.width == 32 ? find_word<std::uint32_t>(block, start, mask, a, b)
                                  : find_word<std::uint64_t>(block, start, mask, a, b);
}

template <class Word>
HWY_INLINE std::uint64_t count_words(const Block& block, std::size_t lag, Word mask) {
  const WordView<Word> words{block.bytes};
  Word count = 0;
  for (std::size_t i = lag; i < words.size(); ++i) {
    count += ((words[i] ^ words[i - lag]) & mask) == 0 ? 1 : 0;
  }
  return count;
}

std::uint64_t count_equal(const Block& block, std::size_t lag, std::uint64_t mask) {
  return block.layout.width == 32 ? count_words<std::uint32_t>(block, lag, mask)
                                  : count_words<std::uint64_t>(block, lag, mask);
}

template <class Word>
HWY_INLINE void keep_words(std::span<const std::byte> bytes, Word offset, Word limit,
                           std::vector<std::uint64_t>& kept) {
  constexpr std::size_t kChunk = 4096;
  const hn::ScalableTag<Word> d;
  const WordView<Word> words{bytes};
  Word hits[kChunk + 2 * hn::MaxLanes(d)];
  for (std::size_t i = 0; i < words.size();) {
    const std::size_t end = std::min(words.size(), i + kChunk);
    std::size_t count = 0;
    for (; i + hn::Lanes(d) <= end; i += hn::Lanes(d)) {
      const auto values = load<Word>(bytes, i);
      const auto beyond = hn::Lt(hn::Set(d, limit), hn::Add(values, hn::Set(d, offset)));
      if (!hn::AllTrue(d, beyond))
        count += hn::CompressStore(values, hn::Not(beyond), d, hits + count);
    }
    for (; i < end; ++i) {
      if (static_cast<Word>(words[i] + offset) <= limit) hits[count++] = words[i];
    }
    kept.insert(kept.end(), hits, hits + count);
  }
}

void keep(std::span<const std::byte> bytes, int width, std::uint64_t offset, std::uint64_t limit,
          std::vector<std::uint64_t>& kept) {
  if (width == 32) return keep_words<std::uint32_t>(bytes, offset, limit, kept);
  keep_words<std::uint64_t>(bytes, offset, limit, kept);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(find);
HWY_EXPORT(count_equal);
HWY_EXPORT(keep);

std::size_t find_either(const Block& block, std::size_t start, std::uint64_t mask, std::uint64_t a,
                        std::uint64_t b) {
  return HWY_DYNAMIC_DISPATCH(find)(block, start, mask, a, b);
}

std::uint64_t count_equal_at_lag(const Block& block, std::size_t lag, std::uint64_t mask) {
  return HWY_DYNAMIC_DISPATCH(count_equal)(block, lag, mask);
}

void append_within(std::span<const std::byte> bytes, int width, std::uint64_t offset,
                   std::uint64_t limit, std::vector<std::uint64_t>& kept) {
  HWY_DYNAMIC_DISPATCH(keep)(bytes, width, offset, limit, kept);
}

}  // namespace rngscope
#endif
