#include "rngscope/analysis/gf2/rank.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/analysis/gf2/rank.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The next two eliminations take each row in turn, and clear its lowest set bit from all later
// rows.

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

/// The method of four Russians. For each strip of 32 columns it tabulates the sums of the pivots,
/// eight at a time, so that four look-ups clear the strip from a row. Rows are whole cache lines.
class StripElimination {
 public:
  StripElimination(std::span<std::uint64_t> matrix, std::size_t row_words)
      : rest_{matrix}, row_words_{row_words}, storage_(kTables * 256 * row_words + kLineWords) {
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.data());
    tables_ = storage_.data() + (0 - address) % 64 / 8;
  }

  std::size_t rank() {
    const std::size_t words = rest_.size();
    for (strip_ = 0; strip_ < 2 * row_words_ && !rest_.empty(); ++strip_) {
      first_word_ = strip_ / 2 / kLineWords * kLineWords;
      if (!take_pivots()) continue;
      tabulate();
      clear_strip();
    }
    return (words - rest_.size()) / row_words_;
  }

  static constexpr std::size_t kLineWords = 8;

 private:
  static constexpr std::size_t kTables = 4;
  using Tag = hn::CappedTag<std::uint64_t, kLineWords>;

  [[nodiscard]] std::uint32_t strip_of(const std::uint64_t* row) const {
    return static_cast<std::uint32_t>(row[strip_ / 2] >> (strip_ % 2 * 32));
  }
  [[nodiscard]] std::uint64_t* entry(std::size_t table, std::size_t byte) const {
    return tables_ + (256 * table + byte) * (row_words_ - first_word_);
  }
  /// Each pointer is to the first word that is still in use.
  void add(const std::uint64_t* a, const std::uint64_t* b, std::uint64_t* sum) const {
    const Tag d;
    for (std::size_t j = 0, words = row_words_ - first_word_; j < words; j += hn::Lanes(d))
      hn::StoreU(hn::Xor(hn::LoadU(d, a + j), hn::LoadU(d, b + j)), d, sum + j);
  }
  void add_row(const std::uint64_t* row, std::uint64_t* to) const {
    add(row + first_word_, to + first_word_, to + first_word_);
  }

  /// Takes rows that span the strip out of the rest. Each is the only one with a 1 in its column.
  bool take_pivots() {
    pivots_ = {};
    std::uint32_t columns = 0;
    const std::uint64_t* end = rest_.data() + rest_.size();
    for (std::uint64_t* row = rest_.data(); row != end && ~columns != 0; row += row_words_) {
      for (std::uint32_t ones = strip_of(row) & columns; ones != 0; ones &= ones - 1)
        add_row(pivots_[hwy::Num0BitsBelowLS1Bit_Nonzero32(ones)], row);
      if (strip_of(row) == 0) continue;
      const std::size_t column = hwy::Num0BitsBelowLS1Bit_Nonzero32(strip_of(row));
      for (std::uint64_t* pivot : pivots_) {
        if (pivot != nullptr && (strip_of(pivot) >> column & 1) != 0) add_row(row, pivot);
      }
      if (row != rest_.data()) std::swap_ranges(row, row + row_words_, rest_.data());
      pivots_[column] = rest_.data();
      columns |= std::uint32_t{1} << column;
      rest_ = rest_.subspan(row_words_);
    }
    return columns != 0;
  }

  void tabulate() const {
    for (std::size_t table = 0; table < kTables; ++table) {
      std::fill_n(entry(table, 0), row_words_ - first_word_, 0);
      for (std::uint32_t byte = 1; byte < 256; ++byte) {
        const std::uint64_t* pivot = pivots_[8 * table + hwy::Num0BitsBelowLS1Bit_Nonzero32(byte)];
        add(entry(table, byte & (byte - 1)),
            pivot != nullptr ? pivot + first_word_ : entry(table, 0), entry(table, byte));
      }
    }
  }

  void clear_strip() const {
    const Tag d;
    const std::size_t words = row_words_ - first_word_;
    for (std::size_t start = 0; start < rest_.size(); start += row_words_) {
      const std::uint32_t strip = strip_of(&rest_[start]);
      std::array<const std::uint64_t*, kTables> sums{};
      for (std::size_t t = 0; t < kTables; ++t) sums[t] = entry(t, strip >> (8 * t) & 255);
      std::uint64_t* row = &rest_[start + first_word_];
      for (std::size_t j = 0; j < words; j += hn::Lanes(d)) {
        auto cleared = hn::LoadU(d, row + j);
        for (const std::uint64_t* sum : sums) cleared = hn::Xor(cleared, hn::Load(d, sum + j));
        hn::StoreU(cleared, d, row + j);
      }
    }
  }

  std::span<std::uint64_t> rest_;  ///< The rows that are not pivots.
  std::size_t row_words_;
  std::vector<std::uint64_t> storage_;
  std::uint64_t* tables_ = nullptr;
  std::size_t strip_ = 0;
  std::size_t first_word_ = 0;
  std::array<std::uint64_t*, 32> pivots_{};  ///< By column of the strip.
};

std::size_t eliminate(std::span<std::uint64_t> matrix, std::size_t row_words) {
  if (row_words == 1) return narrow_rank(matrix.data(), matrix.size());
  if (row_words % StripElimination::kLineWords == 0)
    return StripElimination{matrix, row_words}.rank();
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
