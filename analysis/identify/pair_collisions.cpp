#include "rngscope/analysis/identify/pair_collisions.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "rngscope/core/integers.hpp"

namespace rngscope {
namespace {

constexpr std::uint32_t kTurn = 1 << 16;
/// Seven bits of each coordinate: an error of a unit or two seldom changes them.
constexpr std::uint64_t kLeadingBits = 0xfe00'fe00'fe00'fe00;
/// So many partners of a point are summed at once, whether it has them or not.
constexpr std::uint32_t kUsualPartners = 8;
constexpr std::uint32_t kPrefetched = 24;
/// A slot of the hash table holds the number of a pair below a fingerprint of its sum.
constexpr std::uint32_t kPairNumber = (1 << 20) - 1;

/// A table that fits in the cache may as well be sparse, so that it loses few pairs.
constexpr std::size_t kCachedSlots = 1 << 16;

/// Every point and its negative, in order of the first coordinate, twice round the circle.
struct SortedPoints {
  std::vector<std::uint32_t> below = std::vector<std::uint32_t>(2 * kTurn + 1);  ///< By coordinate.
  std::vector<std::uint16_t> first;
  std::vector<std::uint64_t> others;  ///< Packed; a carry between them is one more unit of error.
  std::vector<std::uint32_t> names;   ///< Twice the index, plus 1 for the negative.

  explicit SortedPoints(std::span<const TorusPoint> points)
      : first(2 * points.size()), others(4 * points.size() + kUsualPartners), names(first.size()) {
    const auto count = static_cast<std::uint32_t>(first.size());
    const auto coordinate = [&](std::uint32_t name, std::size_t axis) {
      const std::uint16_t value = points[name / 2][axis];
      return static_cast<std::uint16_t>(name % 2 == 0 ? value : -value);
    };
    for (std::uint32_t name = 0; name < count; ++name) ++below[coordinate(name, 0)];
    std::partial_sum(below.begin(), below.begin() + kTurn, below.begin());
    for (std::uint32_t name = 0; name < count; ++name) {
      const std::uint32_t place = --below[coordinate(name, 0)];
      first[place] = coordinate(name, 0);
      names[place] = name;
      for (std::size_t axis = 1; axis < TorusPoint{}.size(); ++axis)
        others[place] = others[place] << 16 | coordinate(name, axis);
      others[place + count] = others[place];
    }
    for (std::uint32_t value = 0; value <= kTurn; ++value)
      below[kTurn + value] = below[value] + count;
  }
};

/// The pairs whose first coordinates sum to a value in [start, start + width).
class PairSlice {
 public:
  PairSlice(const SortedPoints& points, std::uint32_t width, std::size_t usual_size)
      : points_{points},
        width_{width},
        capacity_{static_cast<std::uint32_t>(std::min<std::size_t>(2 * usual_size, kPairNumber))},
        sums_(capacity_ + std::max(kUsualPartners, kPrefetched)),
        pairs_before_(points.first.size()),
        slots_(std::bit_ceil(std::clamp(kCachedSlots, 2 * usual_size, 8 * usual_size))) {}

  void list(std::uint32_t start) {
    // Of each pair, one point lies in the half circle after start / 2.
    start_ = start;
    begin_ = points_.below[start / 2 + width_];
    const std::uint32_t last = points_.below[start / 2 + kTurn / 2];
    const std::uint32_t* from = &points_.below[kTurn + start];
    const std::uint32_t* to = from + width_;
    std::uint32_t size = 0;
    std::uint32_t i = begin_;
    for (; i < last; ++i) {
      const std::uint32_t partner = *(from - points_.first[i]);
      const std::uint32_t partners = *(to - points_.first[i]) - partner;
      if (size + partners > capacity_) break;
      pairs_before_[i] = size;
      const std::uint64_t own = points_.others[i];
      for (std::uint32_t done = 0; done < partners; done += kUsualPartners) {
        const std::uint64_t* __restrict theirs = &points_.others[partner + done];
        std::uint64_t* __restrict sums = &sums_[size + done];
        for (std::size_t j = 0; j < kUsualPartners; ++j) sums[j] = own + theirs[j];
      }
      size += partners;
    }
    end_ = i;
    size_ = size;
  }

  /// Calls `met` with two pairs of equal leading bits, until it returns true. A pair displaces
  /// the one in its slot, and what earlier slices left there fails the comparison.
  template <class Met>
  bool collide(Met met) {
    const std::uint64_t last_slot = slots_.size() - 1;
    std::uint64_t* keys = sums_.data();
    std::uint32_t* slots = slots_.data();
    const std::size_t size = size_;
    // The best bits of the product choose the slot, and the next twelve are the fingerprint.
    const auto make_key = [&](std::size_t pair) {
      keys[pair] = std::rotl((keys[pair] & kLeadingBits) * kGoldenGamma, 20);
      __builtin_prefetch(&slots[keys[pair] & last_slot]);
    };
    for (std::size_t pair = 0; pair < kPrefetched; ++pair) make_key(pair);
#pragma GCC unroll 4
    for (std::size_t pair = 0; pair < size; ++pair) {
      make_key(pair + kPrefetched);
      const auto entry = static_cast<std::uint32_t>(keys[pair] >> 52 << 20 | pair);
      const std::uint32_t before = std::exchange(slots[keys[pair] & last_slot], entry);
      if ((before ^ entry) > kPairNumber) [[likely]]
        continue;
      const std::uint32_t other = before & kPairNumber;
      if (other < pair && keys[other] == keys[pair] && met(other, pair)) return true;
    }
    return false;
  }

  [[nodiscard]] std::array<SignedIndex, 2> members(std::uint32_t pair, bool negated) const {
    const auto runs = pairs_before_.begin();
    const auto i = std::upper_bound(runs + begin_, runs + end_, pair) - runs - 1;
    const std::size_t j = points_.below[kTurn + start_ - points_.first[i]] + pair - runs[i];
    const auto member = [&](std::size_t place) {
      const std::uint32_t name = points_.names[place % points_.names.size()];
      return SignedIndex{name / 2, (name % 2 != 0) != negated};
    };
    return {member(i), member(j)};
  }

 private:
  const SortedPoints& points_;
  std::uint32_t width_;
  std::uint32_t capacity_;
  std::vector<std::uint64_t> sums_;
  std::vector<std::uint32_t> pairs_before_;  ///< By the place of the point that leads a pair.
  std::vector<std::uint32_t> slots_;
  std::uint32_t start_ = 0;
  std::uint32_t begin_ = 0;
  std::uint32_t end_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace

void find_pair_collisions(std::span<const TorusPoint> points, std::size_t most_slices,
                          const std::function<bool(const std::array<SignedIndex, 4>&)>& accept) {
  // Sums near 0 are left out: a point and its negative, or its repeat, give them.
  constexpr std::uint32_t kFirstStart = 64;
  const std::size_t n = points.size();
  if (n < 4) return;
  const auto width =
      static_cast<std::uint32_t>(std::clamp<std::size_t>(kTurn * 9 / (4 * n), 1, 512));
  const std::size_t slices = std::min<std::size_t>(most_slices, (kTurn / 2 - kFirstStart) / width);
  const std::size_t usual_size = n * n * width / (kTurn / 2) + 64;
  // Chance offers a set for one pair in a thousand at most.
  std::size_t offers_left = 256 + slices * usual_size / 256;

  const SortedPoints sorted{points};
  PairSlice slice{sorted, width, usual_size};
  const auto met = [&](std::uint32_t one, std::uint32_t other) {
    const auto [a, b] = slice.members(one, false);
    const auto [c, d] = slice.members(other, true);
    return accept({a, b, c, d}) || --offers_left == 0;
  };
  for (std::uint32_t i = 0; i < slices; ++i) {
    slice.list(kFirstStart + i * width);
    if (slice.collide(met)) return;
  }
}

}  // namespace rngscope
