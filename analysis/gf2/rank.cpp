#include "rngscope/analysis/gf2/rank.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/gf2/rank.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Both eliminations take each row in turn, and clear its lowest set bit from all later rows.

std::size_t narrow_rank(std::uint64_t* rows, std::size_t count) {
  const hn::ScalableTag<std::uint64_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const std::size_t whole = count / lanes * lanes;
  std::size_t rank = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t pivot = rows[i];
    if (pivot == 0) continue;
    ++rank;
    const std::uint64_t bit = pivot & (0 - pivot);
    for (std::size_t j = i / lanes * lanes; j < whole; j += lanes) {
      const auto row = hn::LoadU(d, rows + j);
      const auto hit = hn::TestBit(row, hn::Set(d, bit));
      hn::StoreU(hn::Xor(row, hn::IfThenElseZero(hit, hn::Set(d, pivot))), d, rows + j);
    }
    for (std::size_t j = whole; j < count; ++j) rows[j] ^= (rows[j] & bit) != 0 ? pivot : 0;
  }
  return rank;
}

template <class Tag>
HWY_INLINE std::size_t wide_rank(Tag d, std::span<std::uint64_t> matrix, std::size_t row_words) {
  const std::size_t lanes = hn::Lanes(d);
  const std::uint64_t* end = matrix.data() + matrix.size();
  std::size_t rank = 0;
  for (std::uint64_t* pivot = matrix.data(); pivot != end; pivot += row_words) {
    std::size_t word = 0;
    while (word < row_words && pivot[word] == 0) ++word;
    if (word == row_words) continue;
    ++rank;
    const std::size_t bit = hwy::Num0BitsBelowLS1Bit_Nonzero64(pivot[word]);
    for (std::uint64_t* row = pivot + row_words; row != end; row += row_words) {
      const auto hit = hn::Set(d, 0 - (row[word] >> bit & 1));
      for (std::size_t j = word / lanes * lanes; j < row_words; j += lanes) {
        const auto added = hn::And(hit, hn::LoadU(d, pivot + j));
        hn::StoreU(hn::Xor(hn::LoadU(d, row + j), added), d, row + j);
      }
    }
  }
  return rank;
}

std::size_t eliminate(std::span<std::uint64_t> matrix, std::size_t row_words) {
  if (row_words == 1) return narrow_rank(matrix.data(), matrix.size());
  if (row_words % 8 == 0) return wide_rank(hn::CappedTag<std::uint64_t, 8>{}, matrix, row_words);
  if (row_words % 4 == 0) return wide_rank(hn::CappedTag<std::uint64_t, 4>{}, matrix, row_words);
  return wide_rank(hn::CappedTag<std::uint64_t, 1>{}, matrix, row_words);
}

}  // namespace
}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope {

HWY_EXPORT(eliminate);

std::size_t binary_rank(std::span<std::uint64_t> matrix, std::size_t row_words) {
  return HWY_DYNAMIC_DISPATCH(eliminate)(matrix, row_words);
}

double log_rank_probability(std::size_t rows, std::size_t columns, std::size_t rank) {
  const auto log_factor = [](std::size_t power) {
    return std::log1p(-std::ldexp(1.0, -static_cast<int>(power)));
  };
  double log_p = -std::numbers::ln2 * static_cast<double>((rows - rank) * (columns - rank));
  // Factors more than 64 places from the rank equal 1 in double precision.
  for (std::size_t i = rank - std::min<std::size_t>(rank, 64); i < rank; ++i) {
    log_p += log_factor(rows - i) + log_factor(columns - i) - log_factor(rank - i);
  }
  return log_p;
}

}  // namespace rngscope
#endif
