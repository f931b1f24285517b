#include "rngscope/analysis/gf2/sparse_parity.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/gf2/sparse_parity.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kWords = Observations{}.size();
constexpr std::size_t kHalfWords = kWords / 2;

using Tag = hn::ScalableTag<std::uint64_t>;
using SignedTag = hn::RebindToSigned<Tag>;

/// In each lane, the ones beyond half among word(first), ..., word(first + kHalfWords - 1).
template <class Word>
HWY_INLINE hn::Vec<SignedTag> surplus_of(Word word, std::size_t first) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_AVX3_DL
  auto ones = hn::Zero(Tag{});
  for (std::size_t w = 0; w < kHalfWords; ++w)
    ones = hn::Add(ones, hn::PopulationCount(word(first + w)));
#else
  // Without an instruction for it, counting by bytes and widening once takes half the work.
  const hn::Repartition<std::uint8_t, Tag> bytes;
  auto by_byte = hn::Zero(bytes);
  for (std::size_t w = 0; w < kHalfWords; ++w)
    by_byte = hn::Add(by_byte, hn::PopulationCount(hn::BitCast(bytes, word(first + w))));
  const auto ones = hn::SumsOf8(by_byte);
#endif
  return hn::Sub(hn::BitCast(SignedTag{}, ones), hn::Set(SignedTag{}, 32 * kHalfWords));
}

HWY_INLINE hn::Mask<SignedTag> reaches(hn::Vec<SignedTag> surplus, int excess) {
  return hn::Or(hn::Gt(surplus, hn::Set(SignedTag{}, excess - 1)),
                hn::Lt(surplus, hn::Set(SignedTag{}, 1 - excess)));
}

/// Calls found(i, j) for each from <= i < j whose XOR with `sum` is lopsided. `rows` holds word w
/// of every variable side by side, so that each lane tries another j.
template <class Found>
HWY_INLINE void complete_with_pairs(const Observations& sum, std::size_t from,
                                    std::span<const Observations> variables,
                                    std::span<const std::uint64_t> rows, Excess excess,
                                    Found found) {
  const Tag d;
  const std::size_t row_size = rows.size() / kWords;
  for (std::size_t i = from; i + 1 < variables.size(); ++i) {
    hn::Vec<Tag> partial[kWords];
    for (std::size_t w = 0; w < kWords; ++w) partial[w] = hn::Set(d, sum[w] ^ variables[i][w]);
    for (std::size_t j = i + 1; j < variables.size(); j += hn::Lanes(d)) {
      const auto word = [&](std::size_t w) HWY_ATTR {
        return hn::Xor(partial[w], hn::LoadU(d, &rows[w * row_size + j]));
      };
      const auto early = surplus_of(word, 0);
      const auto promising = reaches(early, excess.first_half);
      if (HWY_LIKELY(hn::AllFalse(SignedTag{}, promising))) continue;
      const auto lopsided =
          hn::And(promising, reaches(hn::Add(early, surplus_of(word, kHalfWords)), excess.whole));
      if (HWY_LIKELY(hn::AllFalse(SignedTag{}, lopsided))) continue;
      std::int64_t lanes[hn::MaxLanes(d)];
      hn::StoreU(hn::VecFromMask(SignedTag{}, lopsided), SignedTag{}, lanes);
      for (std::size_t k = 0; k < hn::Lanes(d) && j + k < variables.size(); ++k) {
        if (lanes[k] != 0) found(i, j + k);
      }
    }
  }
}

/// Moves all of the set but its first element on to the next choice below `end`; false at the last.
bool advance(VariableSet& set, std::size_t end) {
  for (std::size_t i = set.size(); i-- > 1;) {
    if (set[i] + (set.size() - i) >= end) continue;
    std::iota(set.begin() + i, set.end(), set[i] + 1);
    return true;
  }
  return false;
}

std::vector<VariableSet> search(std::span<const Observations> variables, std::size_t size,
                                Excess excess, std::size_t most) {
  const std::size_t row_size = variables.size() + hn::MaxLanes(Tag{});
  std::vector<std::uint64_t> rows(kWords * row_size);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    for (std::size_t w = 0; w < kWords; ++w) rows[w * row_size + i] = variables[i][w];
  }
  std::vector<VariableSet> lopsided;
  VariableSet start(size - 2);
  std::iota(start.begin(), start.end(), 0);
  const auto keep = [&](std::size_t i, std::size_t j) {
    if (lopsided.size() == most) return;
    VariableSet& set = lopsided.emplace_back(start);
    set.insert(set.end(), {i, j});
  };
  do {
    Observations sum{};
    for (const std::size_t i : start)
      std::ranges::transform(sum, variables[i], sum.begin(), std::bit_xor{});
    complete_with_pairs(sum, start.back() + 1, variables, rows, excess, keep);
  } while (lopsided.size() < most && advance(start, variables.size() - 2));
  return lopsided;
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(search);

std::vector<VariableSet> lopsided_parities(std::span<const Observations> variables,
                                           std::size_t size, Excess excess, std::size_t most) {
  if (variables.size() < size) return {};
  return HWY_DYNAMIC_DISPATCH(search)(variables, size, excess, most);
}

}  // namespace rngscope
#endif
