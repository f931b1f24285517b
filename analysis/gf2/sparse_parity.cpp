#include "rngscope/analysis/gf2/sparse_parity.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <memory>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/gf2/sparse_parity.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// A set is a head, its lower members, and a tail. Each byte lane holds another head, four
// observations at a time, and one table look-up gives their distances from those of two tails.

#ifndef RNGSCOPE_SPARSE_PARITY_ONCE
#define RNGSCOPE_SPARSE_PARITY_ONCE
namespace rngscope {
namespace {

constexpr std::size_t kWords = Observations{}.size();
constexpr std::size_t kHalfWords = kWords / 2;
constexpr std::size_t kNibbles = 16 * kHalfWords;
constexpr std::size_t kHeads = 256;
constexpr std::size_t kTailsAtOnce = 64;

/// Entry 256 a + 16 b + x has the ones of a xor x in its high nibble, those of b xor x in its low.
alignas(16) constexpr auto kNibbleDistances = [] {
  std::array<std::uint8_t, 4096> distances{};
  for (unsigned i = 0; i < distances.size(); ++i) {
    distances[i] = static_cast<std::uint8_t>(16 * std::popcount(i / 256 ^ i % 16) +
                                             std::popcount(i / 16 % 16 ^ i % 16));
  }
  return distances;
}();

struct Heads {
  alignas(64) std::array<Observations, kHeads> sums{};
  alignas(64) std::uint8_t nibbles[kNibbles][kHeads]{};  ///< Of the first half of each sum.
};

struct Tail {
  Observations sum{};
  std::array<std::uint8_t, kNibbles> tables{};  ///< 16 times each nibble of the first half.
};

}  // namespace
}  // namespace rngscope
#endif

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <std::size_t Words>
HWY_INLINE bool reaches(const Observations& a, const Observations& b, int excess) {
  int ones = 0;
  for (std::size_t w = 0; w < Words; ++w) ones += static_cast<int>(hwy::PopCount(a[w] ^ b[w]));
  return std::abs(ones - static_cast<int>(32 * Words)) >= excess;
}

/// Sets bit kHeads * t + h of `marks` if head h and tail t of two reach `excess` in the first half.
HWY_INLINE void mark_promising(const Heads& heads, const Tail* tails, int excess,
                               std::uint8_t* marks) {
#if HWY_TARGET == HWY_SCALAR
  std::fill_n(marks, 2 * kHeads / 8, 0);
  for (std::size_t i = 0; i < 2 * kHeads; ++i) {
    if (reaches<kHalfWords>(heads.sums[i % kHeads], tails[i / kHeads].sum, excess))
      marks[i / 8] |= 1 << i % 8;
  }
#else
  constexpr std::size_t kVectors = 4;
  const hn::CappedTag<std::uint8_t, kHeads / kVectors> d;
  const hn::RebindToSigned<decltype(d)> signed_bytes;
  const std::size_t lanes = hn::Lanes(d);
  std::array<std::uint16_t, kNibbles> tables;
  for (std::size_t k = 0; k < kNibbles; ++k)
    tables[k] = 16 * tails[1].tables[k] + tails[0].tables[k];
  const auto mark = [&](hn::Vec<decltype(d)> ones, std::size_t bit) HWY_ATTR {
    // A count of 256 has wrapped round to 0, which is as lopsided.
    const auto surplus = hn::BitCast(signed_bytes, hn::Xor(ones, hn::Set(d, 128)));
    const auto above = hn::Gt(surplus, hn::Set(signed_bytes, static_cast<std::int8_t>(excess - 1)));
    const auto below = hn::Lt(surplus, hn::Set(signed_bytes, static_cast<std::int8_t>(1 - excess)));
    hn::StoreMaskBits(signed_bytes, hn::Or(above, below), marks + bit / 8);
  };
  for (std::size_t first = 0; first < kHeads; first += kVectors * lanes) {
    const auto distances = [&](std::size_t k, std::size_t v) HWY_ATTR {
      return hn::TableLookupBytes(hn::LoadDup128(d, &kNibbleDistances[tables[k]]),
                                  hn::Load(d, &heads.nibbles[k][first + v * lanes]));
    };
    hn::Vec<decltype(d)> both[kVectors];
    hn::Vec<decltype(d)> high[kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      both[v] = distances(0, v);
      high[v] = hn::ShiftRight<4>(both[v]);
    }
    // Three distances add up without a carry between nibbles.
    static_assert(kNibbles % 3 == 1);
    for (std::size_t k = 1; k < kNibbles; k += 3) {
      for (std::size_t v = 0; v < kVectors; ++v) {
        const auto three =
            hn::Add(hn::Add(distances(k, v), distances(k + 1, v)), distances(k + 2, v));
        both[v] = hn::Add(both[v], three);
        high[v] = hn::Add(high[v], hn::ShiftRight<4>(three));
      }
    }
    for (std::size_t v = 0; v < kVectors; ++v) {
      mark(hn::Sub(both[v], hn::ShiftLeft<4>(high[v])), first + v * lanes);
      mark(high[v], kHeads + first + v * lanes);
    }
  }
#endif
}

/// Writes kHeads * t + h, ascending, for each head h and tail t whose XOR reaches both excesses,
/// and returns how many. One more tail must be readable.
std::size_t match_tails(const Heads& heads, std::span<const Tail> tails, Excess excess,
                        std::uint16_t* matches) {
  std::uint64_t marks[kTailsAtOnce * kHeads / 64 + 1];
  for (std::size_t t = 0; t < tails.size(); t += 2) {
    mark_promising(heads, &tails[t], excess.first_half,
                   reinterpret_cast<std::uint8_t*>(marks + t * kHeads / 64));
  }
  std::size_t promising = 0;
  for (std::size_t w = 0; w < tails.size() * kHeads / 64; ++w) {
    // A word has about one mark, so three are taken without a branch.
    std::uint16_t* next = matches + promising;
    std::uint64_t word = marks[w];
    promising += hwy::PopCount(word);
    do {
      for (int i = 0; i < 3; ++i, word &= word - 1) {
        *next++ = static_cast<std::uint16_t>(
            64 * w + hwy::Num0BitsBelowLS1Bit_Nonzero64(word | std::uint64_t{1} << 63));
      }
    } while (word != 0);
  }
  std::size_t lopsided = 0;
  for (const std::uint16_t match : std::span{matches, promising}) {
    if (reaches<kWords>(heads.sums[match % kHeads], tails[match / kHeads].sum, excess.whole))
      matches[lopsided++] = match;
  }
  return lopsided;
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(match_tails);

namespace {

/// Sets of `size` variables other than the first, in order of their highest member.
class Choices {
 public:
  Choices(std::size_t size, std::size_t end) : size_{size} {
    std::vector<std::uint32_t> set(size);
    std::iota(set.begin(), set.end(), 1);
    while (set.back() < end) {
      members_.insert(members_.end(), set.begin(), set.end());
      std::size_t i = 0;
      for (; i + 1 < size && set[i] + 1 == set[i + 1]; ++i) set[i] = i + 1;
      ++set[i];
    }
  }

  /// Counts from the other end, so that the sets are in descending order of their lowest member.
  void mirror(std::size_t end) {
    for (std::uint32_t& member : members_) member = end - member;
    for (auto set = members_.begin(); set != members_.end(); set += size_)
      std::reverse(set, set + size_);
  }

  [[nodiscard]] std::size_t count() const { return members_.size() / size_; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t i) const {
    return std::span{members_}.subspan(i * size_, size_);
  }

 private:
  std::size_t size_;
  std::vector<std::uint32_t> members_;
};

Observations xor_of(Observations sum, std::span<const Observations> variables,
                    std::span<const std::uint32_t> members) {
  for (const std::uint32_t member : members) {
    for (std::size_t w = 0; w < kWords; ++w) sum[w] ^= variables[member][w];
  }
  return sum;
}

std::vector<Tail> tails_of(std::span<const Observations> variables, const Choices& choices) {
  std::vector<Tail> tails(choices.count() + 1);
  for (std::size_t t = 0; t < choices.count(); ++t) {
    tails[t].sum = xor_of({}, variables, choices[t]);
    for (std::size_t k = 0; k < kNibbles; ++k)
      tails[t].tables[k] = static_cast<std::uint8_t>(tails[t].sum[k / 16] >> (k % 16 * 4) << 4);
  }
  return tails;
}

void fill_heads(Heads& heads, std::span<const Observations> variables, const Choices& choices,
                std::size_t first) {
  for (std::size_t h = 0; h < std::min(kHeads, choices.count() - first); ++h)
    heads.sums[h] = xor_of(variables[0], variables, choices[first + h]);
  for (std::size_t k = 0; k < kNibbles; k += 4) {
    std::array<std::uint16_t, kHeads> four;
    for (std::size_t h = 0; h < kHeads; ++h)
      four[h] = static_cast<std::uint16_t>(heads.sums[h][k / 16] >> (k % 16 * 4));
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t h = 0; h < kHeads; ++h) heads.nibbles[k + i][h] = four[h] >> (4 * i) & 15;
    }
  }
}

}  // namespace

std::vector<VariableSet> lopsided_parities(std::span<const Observations> variables,
                                           std::size_t size, Excess excess, std::size_t most) {
  if (variables.size() < size) return {};
  const Choices lower{size / 2, variables.size()};
  Choices upper{(size - 1) / 2, variables.size()};
  upper.mirror(variables.size());
  const std::vector<Tail> tails = tails_of(variables, upper);
  const auto heads = std::make_unique<Heads>();
  std::vector<std::uint16_t> matches(kTailsAtOnce * kHeads + 3);

  std::vector<VariableSet> lopsided;
  const auto keep = [&](std::size_t h, std::size_t t) {
    if (h >= lower.count() || lower[h].back() >= upper[t].front()) return;
    VariableSet& set = lopsided.emplace_back(1, 0);
    set.insert(set.end(), lower[h].begin(), lower[h].end());
    set.insert(set.end(), upper[t].begin(), upper[t].end());
  };
  const auto has_room = [&] { return lopsided.size() < std::max(most, kLopsidedSetsMet); };
  std::size_t usable = upper.count();
  for (std::size_t h = 0; h < lower.count() && has_room(); h += kHeads) {
    while (usable > 0 && upper[usable - 1].front() <= lower[h].back()) --usable;
    fill_heads(*heads, variables, lower, h);
    // The nearest tails first, so that a search which is cut short has the lowest members.
    for (std::size_t end = usable; end > 0 && has_room(); end -= std::min(end, kTailsAtOnce)) {
      const std::size_t t = end - std::min(end, kTailsAtOnce);
      const std::size_t count = HWY_DYNAMIC_DISPATCH(match_tails)(
          *heads, std::span{tails}.subspan(t, end - t), excess, matches.data());
      for (const std::uint16_t match : std::span{matches}.first(count))
        keep(h + match % kHeads, t + match / kHeads);
    }
  }
  std::ranges::sort(lopsided);
  lopsided.resize(std::min(lopsided.size(), most));
  return lopsided;
}

}  // namespace rngscope
#endif
