#include "rngscope/tests_stat/kernels/scans.hpp"

#include <algorithm>
#include <bit>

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
  const std::size_t lanes = hn::Lanes(d);
  const auto matches = [&](std::size_t at) HWY_ATTR {
    const auto masked = hn::And(load<Word>(block.bytes, at), hn::Set(d, mask));
    return hn::Or(hn::Eq(masked, hn::Set(d, a)), hn::Eq(masked, hn::Set(d, b)));
  };
  for (; i + 4 * lanes <= words.size(); i += 4 * lanes) {
    if (!hn::AllFalse(d, hn::Or(hn::Or(matches(i), matches(i + lanes)),
                                hn::Or(matches(i + 2 * lanes), matches(i + 3 * lanes))))) {
      break;
    }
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
  const std::size_t size = words.size();
#pragma GCC unroll 4
  for (std::size_t i = lag; i < size; ++i) {
    count += ((words[i] ^ words[i - lag]) & mask) == 0 ? 1 : 0;
  }
  return count;
}

std::uint64_t count_equal(const Block& block, std::size_t lag, std::uint64_t mask) {
  return block.layout.width == 32 ? count_words<std::uint32_t>(block, lag, mask)
                                  : count_words<std::uint64_t>(block, lag, mask);
}

std::uint64_t count_pieces(std::span<const std::byte> bytes, std::uint16_t value) {
  constexpr std::size_t kChunk = 1 << 15;
  const WordView<std::uint16_t> pieces{bytes};
  std::uint64_t total = 0;
  for (std::size_t start = 0; start < pieces.size(); start += kChunk) {
    const std::size_t end = std::min(pieces.size(), start + kChunk);
    std::uint16_t count = 0;
#pragma GCC unroll 4
    for (std::size_t i = start; i < end; ++i) count += pieces[i] == value ? 1 : 0;
    total += count;
  }
  return total;
}

template <class Word>
HWY_INLINE void keep_words(std::span<const std::byte> bytes, Word offset, Word limit,
                           std::vector<std::uint64_t>& kept) {
  constexpr std::size_t kChunk = 2048;
  constexpr Word kSign = Word{1} << (8 * sizeof(Word) - 1);
  // Signed, since only AVX-512 compares unsigned lanes in one instruction.
  using Signed = hwy::MakeSigned<Word>;
  const hn::CappedTag<Signed, 16> d;
  constexpr std::size_t kLanes = hn::MaxLanes(d);
  const auto beyond = [&](std::size_t at) HWY_ATTR {
    const auto values = hn::LoadU(d, reinterpret_cast<const Signed*>(bytes.data()) + at);
    const hn::RebindToUnsigned<decltype(d)> unsigned_d;
    const auto moved =
        hn::Add(hn::BitCast(unsigned_d, values), hn::Set(unsigned_d, offset ^ kSign));
    return hn::Gt(hn::BitCast(d, moved), hn::Set(d, static_cast<Signed>(limit ^ kSign)));
  };
  const WordView<Word> words{bytes};
  std::uint64_t hits[kChunk];
  std::size_t groups[kChunk / 4];
  for (std::size_t i = 0; i < words.size();) {
    const std::size_t end = std::min(words.size(), i + kChunk);
    // Groups with a hit are listed first, so that no branch depends on where they are.
    std::size_t listed = 0;
    for (; i + 4 * kLanes <= end; i += 4 * kLanes) {
      const auto all = hn::And(hn::And(beyond(i), beyond(i + kLanes)),
                               hn::And(beyond(i + 2 * kLanes), beyond(i + 3 * kLanes)));
      groups[listed] = i;
      listed += hn::AllTrue(d, all) ? 0 : 1;
    }
    std::size_t count = 0;
    for (const std::size_t group : std::span{groups, listed}) {
      std::uint64_t places = low_mask(4 * kLanes);
      for (std::size_t at = 0; at < 4 * kLanes; at += kLanes) {
        std::uint64_t part = 0;
        hn::StoreMaskBits(d, beyond(group + at), reinterpret_cast<std::uint8_t*>(&part));
        places ^= part << at;
      }
      for (; places != 0; places &= places - 1)
        hits[count++] = words[group + std::countr_zero(places)];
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
HWY_EXPORT(count_pieces);
HWY_EXPORT(keep);

std::size_t find_either(const Block& block, std::size_t start, std::uint64_t mask, std::uint64_t a,
                        std::uint64_t b) {
  return HWY_DYNAMIC_DISPATCH(find)(block, start, mask, a, b);
}

std::uint64_t count_equal_at_lag(const Block& block, std::size_t lag, std::uint64_t mask) {
  return HWY_DYNAMIC_DISPATCH(count_equal)(block, lag, mask);
}

std::uint64_t count_equal_pieces(std::span<const std::byte> bytes, std::uint16_t value) {
  return HWY_DYNAMIC_DISPATCH(count_pieces)(bytes, value);
}

void append_within(std::span<const std::byte> bytes, int width, std::uint64_t offset,
                   std::uint64_t limit, std::vector<std::uint64_t>& kept) {
  HWY_DYNAMIC_DISPATCH(keep)(bytes, width, offset, limit, kept);
}

}  // namespace rngscope
#endif
