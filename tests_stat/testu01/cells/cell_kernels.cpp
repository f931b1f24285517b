#include "rngscope/tests_stat/testu01/cells/cell_kernels.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/cells/cell_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// `t` is a std::integral_constant where it is worth unrolling for.
template <class Count>
HWY_INLINE void cells_by_word(const std::uint32_t* words, int drop, int s, Count t,
                              std::span<std::uint64_t> cells) {
  const std::uint32_t mask = ~0U >> (32 - s);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::uint64_t cell = 0;
    for (std::size_t j = 0; j < t; ++j) cell = cell << s | (words[i * t + j] >> drop & mask);
    cells[i] = cell;
  }
}

/// Each lane moves one digit to its place. Lanes beyond the point have an empty mask.
template <class Count>
HWY_INLINE void cells_by_vector(const std::uint32_t* words, int drop, int s, Count t,
                                std::span<std::uint64_t> cells) {
  const hn::CappedTag<std::uint64_t, 4> d;
  const hn::Rebind<std::uint32_t, decltype(d)> narrow;
  std::array<std::uint64_t, 64> masks{};
  std::array<std::uint64_t, 64> places{};
  for (std::size_t j = 0; j < t; ++j) {
    masks[j] = ~0U >> (32 - s);
    places[j] = (t - 1 - j) * s;
  }
  const auto drops = hn::Set(d, drop);
  for (std::uint64_t& cell : cells) {
    auto sum = hn::Zero(d);
    for (std::size_t j = 0; j < t; j += hn::Lanes(d)) {
      const auto wide = hn::PromoteTo(d, hn::LoadU(narrow, words + j));
      const auto digits = hn::And(hn::Shr(wide, drops), hn::LoadU(d, &masks[j]));
      sum = hn::Or(sum, hn::Shl(digits, hn::LoadU(d, &places[j])));
    }
    cell = hn::GetLane(hn::SumOfLanes(d, sum));
    words += t;
  }
}

template <std::size_t kCount>
constexpr std::integral_constant<std::size_t, kCount> kFixed;

void cells_of(const std::uint32_t* words, const CellGrid& grid, std::span<std::uint64_t> cells) {
  const int s = grid.digit_bits();
  const int drop = 32 - grid.r - s;
  switch (grid.t) {
    case 2:
      return cells_by_word(words, drop, s, kFixed<2>, cells);
    case 3:
      return cells_by_word(words, drop, s, kFixed<3>, cells);
    case 4:
      return cells_by_word(words, drop, s, kFixed<4>, cells);
    case 7:
      return cells_by_vector(words, drop, s, kFixed<7>, cells);
    case 8:
      return cells_by_vector(words, drop, s, kFixed<8>, cells);
    case 16:
      return cells_by_vector(words, drop, s, kFixed<16>, cells);
    default:
      return cells_by_vector(words, drop, s, grid.t, cells);
  }
}

/// Groups are ordered side by side, one in each lane.
using OrderingTag = hn::CappedTag<std::int32_t, 16>;
constexpr std::size_t kGroupsAtOnce = 64;
using Row = std::array<std::int32_t, kGroupsAtOnce>;

/// Replaces `sought` by `other` in the lanes where it is still `unseen`, and returns what remains.
template <class Vector>
HWY_INLINE Vector replace_first(std::int32_t* values, Vector sought, Vector other, Vector unseen) {
  const OrderingTag d;
  const Vector value = hn::Load(d, values);
  const Vector here = hn::And(unseen, hn::VecFromMask(d, hn::Eq(value, sought)));
  hn::Store(hn::IfThenElse(hn::MaskFromVec(here), other, value), d, values);
  return hn::Xor(unseen, here);
}

/// Takes the largest of `size` values from each group, puts the last in its place, and appends the
/// place to the group's digits.
HWY_INLINE void take_largest(Row* rows, std::size_t size, Row& digits) {
  const OrderingTag d;
  const std::size_t lanes = hn::Lanes(d);
  const auto radix = hn::Set(d, static_cast<std::int32_t>(size));
  // Two vectors at a time hide each other's latency.
  for (std::size_t a = 0, b = lanes; a < kGroupsAtOnce; a += 2 * lanes, b += 2 * lanes) {
    const auto last_a = hn::Load(d, &rows[size - 1][a]);
    const auto last_b = hn::Load(d, &rows[size - 1][b]);
    auto largest_a = last_a;
    auto largest_b = last_b;
    for (std::size_t j = 0; j + 1 < size; ++j) {
      largest_a = hn::Max(largest_a, hn::Load(d, &rows[j][a]));
      largest_b = hn::Max(largest_b, hn::Load(d, &rows[j][b]));
    }
    auto digits_a = hn::Mul(hn::Load(d, &digits[a]), radix);
    auto digits_b = hn::Mul(hn::Load(d, &digits[b]), radix);
    auto unseen_a = hn::Set(d, -1);
    auto unseen_b = unseen_a;
    for (std::size_t j = 0; j + 1 < size; ++j) {
      unseen_a = replace_first(&rows[j][a], largest_a, last_a, unseen_a);
      unseen_b = replace_first(&rows[j][b], largest_b, last_b, unseen_b);
      digits_a = hn::Sub(digits_a, unseen_a);
      digits_b = hn::Sub(digits_b, unseen_b);
    }
    hn::Store(digits_a, d, &digits[a]);
    hn::Store(digits_b, d, &digits[b]);
  }
}

/// Row j gets word j of each group, as a signed number in the order of the uniforms. Both groups
/// and rows are rounded up to a multiple of 4.
HWY_INLINE void transpose(const std::uint32_t* words, int r, std::size_t t, std::size_t groups,
                          Row* rows) {
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t g = 0; g < groups; ++g) {
    for (std::size_t j = 0; j < t; ++j) rows[j][g] = static_cast<std::int32_t>(words[g * t + j]);
  }
#else
  const hn::FixedTag<std::int32_t, 4> four;
  const hn::FixedTag<std::int64_t, 2> two;
  for (std::size_t j = 0; j < t; j += 4) {
    for (std::size_t g = 0; g < groups; g += 4) {
      const auto* const corner = reinterpret_cast<const std::int32_t*>(words + g * t + j);
      const auto g0 = hn::LoadU(four, corner);
      const auto g1 = hn::LoadU(four, corner + t);
      const auto g2 = hn::LoadU(four, corner + 2 * t);
      const auto g3 = hn::LoadU(four, corner + 3 * t);
      const auto low01 = hn::BitCast(two, hn::InterleaveLower(four, g0, g1));
      const auto low23 = hn::BitCast(two, hn::InterleaveLower(four, g2, g3));
      const auto high01 = hn::BitCast(two, hn::InterleaveUpper(four, g0, g1));
      const auto high23 = hn::BitCast(two, hn::InterleaveUpper(four, g2, g3));
      hn::Store(hn::BitCast(four, hn::InterleaveLower(two, low01, low23)), four, &rows[j][g]);
      hn::Store(hn::BitCast(four, hn::InterleaveUpper(two, low01, low23)), four, &rows[j + 1][g]);
      hn::Store(hn::BitCast(four, hn::InterleaveLower(two, high01, high23)), four, &rows[j + 2][g]);
      hn::Store(hn::BitCast(four, hn::InterleaveUpper(two, high01, high23)), four, &rows[j + 3][g]);
    }
  }
#endif
  for (Row& row : std::span{rows, t}) {
    for (std::int32_t& value : row) {
      value = static_cast<std::int32_t>((static_cast<std::uint32_t>(value) << r) ^ (1U << 31));
    }
  }
}

void orderings_of(const std::uint32_t* words, int r, std::size_t t,
                  std::span<std::uint64_t> orderings) {
  // 12! is the last factorial that fits a lane.
  constexpr std::size_t kLowDigits = 12;
  constexpr std::uint64_t kLowOrderings = 479'001'600;
  HWY_ALIGN std::array<Row, kLongestOrdering> rows{};
  for (std::size_t first = 0; first < orderings.size(); first += kGroupsAtOnce) {
    const std::size_t groups = std::min(kGroupsAtOnce, orderings.size() - first);
    transpose(words + first * t, r, t, groups, rows.data());
    HWY_ALIGN Row high{};
    HWY_ALIGN Row low{};
    for (std::size_t size = t; size >= 2; --size) {
      take_largest(rows.data(), size, size > kLowDigits ? high : low);
    }
    for (std::size_t g = 0; g < groups; ++g) {
      orderings[first + g] =
          static_cast<std::uint32_t>(high[g]) * kLowOrderings + static_cast<std::uint32_t>(low[g]);
    }
  }
}

/// Needs t of at least one vector. The last load overlaps the one before.
template <class Tag>
HWY_INLINE void maxima_of(Tag d, const std::uint32_t* words, int r, std::size_t t,
                          std::span<std::uint32_t> maxima) {
  for (std::uint32_t& maximum : maxima) {
    auto largest = hn::ShiftLeftSame(hn::LoadU(d, words + t - hn::Lanes(d)), r);
    for (std::size_t j = 0; j + hn::Lanes(d) < t; j += hn::Lanes(d)) {
      largest = hn::Max(largest, hn::ShiftLeftSame(hn::LoadU(d, words + j), r));
    }
    maximum = hn::GetLane(hn::MaxOfLanes(d, largest));
    words += t;
  }
}

void classes_of_maxima(const std::uint32_t* words, int r, std::size_t t, std::size_t classes,
                       std::span<std::uint64_t> found) {
  constexpr std::size_t kBatch = 128;
  std::array<std::uint32_t, kBatch> maxima{};
  std::array<double, kBatch> uniforms;
  for (std::size_t first = 0; first < found.size(); first += kBatch) {
    const std::span batch{maxima.data(), std::min(kBatch, found.size() - first)};
    // NOLINTNEXTLINE(bugprone-branch-clone): the tags are one type only on narrow targets.
    if (t >= 8) {
      maxima_of(hn::CappedTag<std::uint32_t, 8>{}, words + first * t, r, t, batch);
    } else if (t >= 4) {
      maxima_of(hn::CappedTag<std::uint32_t, 4>{}, words + first * t, r, t, batch);
    } else {
      maxima_of(hn::CappedTag<std::uint32_t, 1>{}, words + first * t, r, t, batch);
    }
    for (std::size_t i = 0; i < kBatch; ++i) uniforms[i] = maxima[i] * 0x1p-32;
    std::array<double, kBatch> powers = uniforms;
    for (std::size_t bit = std::bit_floor(t) / 2; bit != 0; bit /= 2) {
      for (double& power : powers) power *= power;
      if ((t & bit) == 0) continue;
      for (std::size_t i = 0; i < kBatch; ++i) powers[i] *= uniforms[i];
    }
    const auto scale = static_cast<double>(classes);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      found[first + i] = static_cast<std::int32_t>(powers[i] * scale);
    }
  }
}

}  // namespace
}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {

HWY_EXPORT(cells_of);
HWY_EXPORT(orderings_of);
HWY_EXPORT(classes_of_maxima);

void find_cells(const std::uint32_t* words, const CellGrid& grid, std::span<std::uint64_t> cells) {
  HWY_DYNAMIC_DISPATCH(cells_of)(words, grid, cells);
}

void find_orderings(const std::uint32_t* words, int r, std::size_t t,
                    std::span<std::uint64_t> orderings) {
  HWY_DYNAMIC_DISPATCH(orderings_of)(words, r, t, orderings);
}

void find_classes_of_maxima(const std::uint32_t* words, int r, std::size_t t, std::size_t classes,
                            std::span<std::uint64_t> found) {
  HWY_DYNAMIC_DISPATCH(classes_of_maxima)(words, r, t, classes, found);
}

}  // namespace rngscope::testu01
#endif
