#include "rngscope/tests_stat/testu01/bits/bit_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "rngscope/tests_stat/testu01/bits/packing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/tests_stat/testu01/bits/bit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Packed = std::span<const std::uint64_t>;

/// The `count` bits of a word that follow the first `skipped`.
constexpr std::uint32_t field_mask(int skipped, int count) {
  return static_cast<std::uint32_t>(((std::uint64_t{1} << count) - 1) << (32 - skipped - count));
}

// Packing

struct BitAppender {
  std::uint64_t* next;
  std::uint64_t open = 0;
  int held = 0;

  /// The highest `width` bits, of which the others are 0.
  HWY_INLINE void append(std::uint64_t bits, int width) {
    open |= bits >> held;
    held += width;
    if (held < 64) return;
    *next++ = open;
    held -= 64;
    open = bits << 1 << (width - held - 1);
  }
};

#if HWY_TARGET != HWY_SCALAR
/// Each lane holds, from its highest place on, the bits of kWords successive words.
template <int kWords, class Tag>
HWY_INLINE hn::Vec<Tag> joined_fields(Tag d, const std::uint32_t* words, int r, int s) {
  if constexpr (kWords == 1) {
    return hn::And(hn::ShiftLeftSame(hn::LoadU(d, words), r), hn::Set(d, field_mask(0, s)));
  } else {
    const auto low = joined_fields<kWords / 2>(d, words, r, s);
    const auto high = joined_fields<kWords / 2>(d, words + kWords / 2 * hn::Lanes(d), r, s);
    return hn::Or(hn::ConcatEven(d, high, low),
                  hn::ShiftRightSame(hn::ConcatOdd(d, high, low), kWords / 2 * s));
  }
}

/// Gives the words that are left over.
template <int kWords>
HWY_INLINE Words append_vectors(Words words, int r, int s, BitAppender& appender) {
  const hn::ScalableTag<std::uint32_t> d;
  const hn::ScalableTag<std::uint64_t> wide;
  const std::size_t step = kWords * hn::Lanes(d);
  HWY_ALIGN std::uint64_t pieces[hn::MaxLanes(wide)];
  for (; words.size() >= step; words = words.subspan(step)) {
    const auto pairs = hn::BitCast(wide, joined_fields<kWords>(d, words.data(), r, s));
    const auto second = hn::ShiftLeftSame(hn::ShiftRight<32>(pairs), 32 - kWords * s);
    hn::Store(hn::Or(hn::ShiftLeft<32>(pairs), second), wide, pieces);
    for (std::size_t i = 0; i < hn::Lanes(wide); ++i) appender.append(pieces[i], 2 * kWords * s);
  }
  return words;
}
#endif

std::vector<std::uint64_t> pack(Words words, int r, int s) {
  std::vector<std::uint64_t> packed((words.size() * s + 63) / 64 + 1);
  BitAppender appender{packed.data()};
#if HWY_TARGET != HWY_SCALAR
  if (s <= 4) words = append_vectors<8>(words, r, s, appender);
  if (s <= 8) words = append_vectors<4>(words, r, s, appender);
  if (s <= 16) words = append_vectors<2>(words, r, s, appender);
  words = append_vectors<1>(words, r, s, appender);
#endif
  for (const std::uint32_t word : words) {
    appender.append(std::uint64_t{bits_after(r, s, word)} << (64 - s), s);
  }
  *appender.next = appender.open;
  return packed;
}

// Counts of ones

#if HWY_TARGET != HWY_SCALAR
template <class Vector>
HWY_INLINE auto ones_in_pairs_of_lanes(Vector words) {
  return hn::SumsOf8(hn::PopulationCount(hn::BitCast(hn::ScalableTag<std::uint8_t>{}, words)));
}
#endif

HWY_INLINE std::uint32_t ones_in_few(const std::uint32_t* words, std::size_t count,
                                     std::uint32_t mask) {
  std::uint32_t ones = count % 2 == 1 ? std::popcount(words[count - 1] & mask) : 0;
  for (std::size_t i = 0; i < count / 2; ++i) {
    std::uint64_t pair = 0;
    std::memcpy(&pair, words + 2 * i, sizeof pair);
    ones += std::popcount(pair & (mask * std::uint64_t{0x100000001}));
  }
  return ones;
}

HWY_INLINE std::uint32_t ones_in_many(const std::uint32_t* words, std::size_t count,
                                      std::uint32_t mask) {
  std::size_t i = 0;
  std::uint32_t ones = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<std::uint32_t> d;
  const hn::ScalableTag<std::uint64_t> wide;
  auto sums = hn::Zero(wide);
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    sums =
        hn::Add(sums, ones_in_pairs_of_lanes(hn::And(hn::LoadU(d, words + i), hn::Set(d, mask))));
  }
  ones = static_cast<std::uint32_t>(hn::GetLane(hn::SumOfLanes(wide, sums)));
#endif
  return ones + ones_in_few(words + i, count - i, mask);
}

/// For strings so short that a loop over their words would cost more than the counting.
template <std::size_t kWords>
void weigh_short(const std::uint32_t* words, std::uint32_t mask, std::span<std::uint32_t> weights) {
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] = ones_in_few(words + i * kWords, kWords, mask);
  }
}

std::vector<std::uint32_t> weigh(Words words, const BitStrings& strings) {
  const std::size_t each = strings.words_each();
  const std::uint32_t mask = field_mask(strings.r, strings.s);
  std::vector<std::uint32_t> weights(words.size() / each);
  if (each == 1) {
    weigh_short<1>(words.data(), mask, weights);
  } else if (each == 3) {
    weigh_short<3>(words.data(), mask, weights);
  } else if (each == 10) {
    weigh_short<10>(words.data(), mask, weights);
  } else {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      weights[i] = ones_in_many(&words[i * each], each, mask);
    }
  }
  if (const auto spare = static_cast<int>(strings.stride() - strings.length); spare > 0) {
    const std::uint32_t unused = field_mask(strings.r + strings.s - spare, spare);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      weights[i] -= std::popcount(words[(i + 1) * each - 1] & unused);
    }
  }
  return weights;
}

std::uint64_t differences(Words words, int r, int s, int lag) {
  const std::size_t ahead = lag / s;
  const int shift = lag % s;
  // A word's first s - shift bits meet the word `ahead` on, and its others the word after that.
  const int back = (s - shift) % 32;
  const std::uint32_t first = field_mask(r, s - shift);
  const std::uint32_t others = field_mask(r + s - shift, shift);
  const std::size_t count = words.size() - std::min(words.size(), ahead + 1);
  std::size_t i = 0;
  std::uint64_t total = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<std::uint32_t> d;
  const hn::ScalableTag<std::uint64_t> wide;
  auto sums = hn::Zero(wide);
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    const auto own = hn::LoadU(d, &words[i]);
    const auto near = hn::Xor(own, hn::ShiftLeftSame(hn::LoadU(d, &words[i + ahead]), shift));
    const auto far = hn::Xor(own, hn::ShiftRightSame(hn::LoadU(d, &words[i + ahead + 1]), back));
    const auto differing =
        hn::Or(hn::And(near, hn::Set(d, first)), hn::And(far, hn::Set(d, others)));
    sums = hn::Add(sums, ones_in_pairs_of_lanes(differing));
  }
  total = hn::GetLane(hn::SumOfLanes(wide, sums));
#endif
  for (; i < count; ++i) {
    total += std::popcount(((words[i] ^ words[i + ahead] << shift) & first) |
                           ((words[i] ^ words[i + ahead + 1] >> back) & others));
  }
  return total;
}

// Borders

template <class Tag>
HWY_INLINE void find_borders(Tag d, const std::uint32_t* words, int r, int s,
                             std::uint32_t* masks) {
  const auto string = hn::ShiftRightSame(hn::ShiftLeftSame(hn::LoadU(d, words), r), 32 - s);
  auto head = string;
  auto tail_mask = hn::Set(d, field_mask(32 - s, s));
  auto found = hn::Zero(d);
  for (int border = s - 1; border > 0; --border) {
    head = hn::ShiftRight<1>(head);
    tail_mask = hn::ShiftRight<1>(tail_mask);
    found = hn::Sub(found, hn::VecFromMask(d, hn::Eq(head, hn::And(string, tail_mask))));
    found = hn::Add(found, found);
  }
  hn::StoreU(found, d, masks);
}

std::vector<std::uint32_t> borders(Words words, int r, int s) {
  const hn::ScalableTag<std::uint32_t> d;
  std::vector<std::uint32_t> masks(words.size());
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= words.size(); i += hn::Lanes(d)) {
    find_borders(d, &words[i], r, s, &masks[i]);
  }
  for (; i < words.size(); ++i) {
    find_borders(hn::CappedTag<std::uint32_t, 1>{}, &words[i], r, s, &masks[i]);
  }
  return masks;
}

// Ranks

/// One matrix a lane, for rows that fit in a Row without its sign.
template <class Row>
void count_narrow_ranks(Packed packed, std::size_t matrices, const BitStrings& shape,
                        std::span<std::uint64_t> counts) {
  const hn::ScalableTag<Row> d;
  const std::size_t lanes = hn::Lanes(d);
  const std::size_t size = shape.length;
  const std::size_t stride = shape.stride();
  HWY_ALIGN Row rows[8 * sizeof(Row) * hn::MaxLanes(d)] = {};
  HWY_ALIGN Row zero_rows[hn::MaxLanes(d)];
  for (std::size_t first = 0; first < matrices; first += lanes) {
    const std::size_t used = std::min(lanes, matrices - first);
    for (std::size_t lane = 0; lane < used; ++lane) {
      std::size_t position = (first + lane) * size * stride;
      for (std::size_t i = 0; i < size; ++i, position += stride) {
        rows[i * lanes + lane] = static_cast<Row>(packed_bits_at(packed, position) >> (64 - size));
      }
    }
    auto zeros = hn::Zero(d);
    for (std::size_t i = 0; i < size; ++i) {
      const auto pivot = hn::Load(d, rows + i * lanes);
      zeros = hn::Sub(zeros, hn::VecFromMask(d, hn::Eq(pivot, hn::Zero(d))));
      for (std::size_t j = i + 1; j < size; ++j) {
        // Adding the pivot makes a row smaller just if that clears the pivot's highest bit.
        const auto row = hn::Load(d, rows + j * lanes);
        hn::Store(hn::Min(row, hn::Xor(row, pivot)), d, rows + j * lanes);
      }
    }
    hn::Store(zeros, d, zero_rows);
    for (std::size_t lane = 0; lane < used; ++lane) ++counts[size - zero_rows[lane]];
  }
}

/// Elimination by the method of the four Russians: a strip of columns at a time, with a table of
/// all sums of the strip's pivot rows.
class WideMatrix {
 public:
  explicit WideMatrix(std::size_t size)
      : size_{size},
        row_pieces_{(size + 64 * kPieceWords - 1) / (64 * kPieceWords)},
        rows_(size * row_pieces_),
        sums_(row_pieces_ << kWidestStrip) {}

  void load(Packed packed, std::size_t position, std::size_t stride) {
    const std::size_t last = (size_ - 1) / 64;
    for (std::size_t i = 0; i < size_; ++i, position += stride) {
      Piece* const row = &rows_[i * row_pieces_];
      for (std::size_t j = 0; j <= last; ++j)
        word(row, j) = packed_bits_at(packed, position + 64 * j);
      word(row, last) >>= 64 * (last + 1) - size_;
    }
  }

  /// Overwrites the matrix.
  std::size_t rank() {
    std::size_t pivots = 0;
    for (std::size_t column = 0; column < size_;) {
      // A table that is a quarter as long as the rows that are left costs least.
      const auto best =
          std::clamp<std::size_t>(std::bit_width((size_ - pivots) / 5), 3, kWidestStrip);
      const std::size_t width = std::min(best, 64 - column % 64);
      switch (row_pieces_ - column / (64 * kPieceWords)) {
        case 1:
          pivots = clear_strip<1>(pivots, column, width);
          break;
        case 2:
          pivots = clear_strip<2>(pivots, column, width);
          break;
        case 3:
          pivots = clear_strip<3>(pivots, column, width);
          break;
        case 4:
          pivots = clear_strip<4>(pivots, column, width);
          break;
        default:
          pivots = clear_strip<0>(pivots, column, width);
      }
      column += width;
    }
    return pivots;
  }

 private:
  static constexpr std::size_t kPieceWords = 4;
  static constexpr std::size_t kWidestStrip = 8;

  struct alignas(8 * kPieceWords) Piece {
    std::uint64_t words[kPieceWords];
  };

  static HWY_INLINE std::uint64_t& word(Piece* row, std::size_t index) {
    return row[index / kPieceWords].words[index % kPieceWords];
  }

  static HWY_INLINE void add(const Piece* a, const Piece* b, std::size_t pieces, Piece* sum) {
    const hn::CappedTag<std::uint64_t, kPieceWords> d;
    for (std::size_t i = 0; i < pieces; ++i) {
      for (std::size_t j = 0; j < kPieceWords; j += hn::Lanes(d)) {
        hn::Store(hn::Xor(hn::Load(d, a[i].words + j), hn::Load(d, b[i].words + j)), d,
                  sum[i].words + j);
      }
    }
  }

  /// Rows before `pivots` are done with. Gives their new number. kPieces is how many pieces of a
  /// row are left, or 0 for any.
  template <std::size_t kPieces>
  std::size_t clear_strip(std::size_t pivots, std::size_t column, std::size_t width) {
    const std::size_t row_pieces = row_pieces_;
    const std::size_t cleared = column / (64 * kPieceWords);
    const std::size_t pieces = kPieces != 0 ? kPieces : row_pieces - cleared;
    const std::size_t index = column / 64 % kPieceWords;
    const std::size_t mask = (std::size_t{1} << width) - 1;
    Piece* const rows = rows_.data() + cleared;
    Piece* const sums = sums_.data();
    std::fill_n(sums, pieces, Piece{});
    // The strip's values that sums of its pivot rows take.
    std::array<std::uint8_t, 1 << kWidestStrip> spanned{0};
    std::array<bool, 1 << kWidestStrip> is_spanned{true};
    std::size_t span_size = 1;
    for (std::size_t i = pivots, size = size_; i < size; ++i) {
      Piece* const row = rows + i * row_pieces;
      const std::size_t value = row->words[index] >> column % 64 & mask;
      if (HWY_LIKELY(is_spanned[value])) {
        add(row, sums + value * pieces, pieces, row);
        continue;
      }
      for (std::size_t j = 0; j < span_size; ++j) {
        const std::size_t reached = spanned[j] ^ value;
        add(row, sums + spanned[j] * pieces, pieces, sums + reached * pieces);
        spanned[span_size + j] = static_cast<std::uint8_t>(reached);
        is_spanned[reached] = true;
      }
      span_size *= 2;
      // The first row that is not a pivot takes this one's place. The first sum is 0.
      add(rows + pivots++ * row_pieces, sums, pieces, row);
    }
    return pivots;
  }

  std::size_t size_;
  std::size_t row_pieces_;
  std::vector<Piece> rows_;
  std::vector<Piece> sums_;
};

void count_ranks(Words words, const BitStrings& rows, std::span<std::uint64_t> counts) {
  const std::vector<std::uint64_t> packed = pack(words, rows.r, rows.s);
  const std::size_t matrices = words.size() / (rows.length * rows.words_each());
  if (rows.length < 32) return count_narrow_ranks<std::int32_t>(packed, matrices, rows, counts);
  if (rows.length < 64) return count_narrow_ranks<std::int64_t>(packed, matrices, rows, counts);
  WideMatrix matrix{rows.length};
  for (std::size_t i = 0; i < matrices; ++i) {
    matrix.load(packed, i * rows.length * rows.stride(), rows.stride());
    ++counts[matrix.rank()];
  }
}

// Walks

/// One walk a lane. Element [i * lanes + lane] of `steps` holds steps 16 i on, the first highest.
/// Writes a vector of each of the five statistics.
HWY_INLINE void walk_lanes(const std::int16_t* steps, std::size_t length, std::int16_t* results) {
  const hn::ScalableTag<std::int16_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const auto zero = hn::Zero(d);
  const auto highest_bit = [&](auto bits)
                               HWY_ATTR { return hn::VecFromMask(d, hn::Lt(bits, zero)); };
  // Half the position, rounded up: it rises only at odd times, and falls only at even ones.
  auto half = zero;
  auto odd_peak = zero;
  auto even_peak = zero;
  auto above = zero;
  auto returns = zero;
  auto crossings = zero;
  auto was_above = highest_bit(hn::LoadU(d, steps));
  for (std::size_t done = 0; done < length; done += 16, steps += lanes) {
    auto moves = hn::Xor(hn::LoadU(d, steps), hn::Set(d, 0x5555));
    for (std::size_t pairs = std::min<std::size_t>(16, length - done) / 2; pairs > 0; --pairs) {
      half = hn::Sub(half, highest_bit(moves));
      moves = hn::Add(moves, moves);
      odd_peak = hn::Max(odd_peak, half);
      const auto is_above = hn::VecFromMask(d, hn::Lt(zero, half));
      above = hn::Sub(above, is_above);
      crossings = hn::Sub(crossings, hn::Xor(is_above, was_above));
      was_above = is_above;
      half = hn::Add(half, highest_bit(moves));
      moves = hn::Add(moves, moves);
      even_peak = hn::Max(even_peak, half);
      returns = hn::Sub(returns, hn::VecFromMask(d, hn::Eq(half, zero)));
    }
  }
  const auto maximum =
      hn::Max(hn::Sub(hn::Add(odd_peak, odd_peak), hn::Set(d, 1)), hn::Add(even_peak, even_peak));
  hn::StoreU(hn::Add(half, hn::Set(d, static_cast<std::int16_t>(length / 2))), d, results);
  hn::StoreU(maximum, d, results + lanes);
  hn::StoreU(above, d, results + 2 * lanes);
  hn::StoreU(returns, d, results + 3 * lanes);
  hn::StoreU(crossings, d, results + 4 * lanes);
}

void count_walks(Words words, const BitStrings& walks, std::span<std::uint64_t> counts) {
  constexpr std::size_t kStatistics = 5;
  const hn::ScalableTag<std::int16_t> d;
  const std::size_t lanes = hn::Lanes(d);
  const std::vector<std::uint64_t> packed = pack(words, walks.r, walks.s);
  const std::size_t count = words.size() / walks.words_each();
  const std::size_t length = walks.length;
  const std::size_t stride = walks.stride();
  const std::size_t pieces = (length + 63) / 64;
  std::vector<std::int16_t> steps(4 * pieces * lanes);
  std::int16_t results[kStatistics * hn::MaxLanes(d)];
  for (std::size_t first = 0; first < count; first += lanes) {
    const std::size_t used = std::min(lanes, count - first);
    for (std::size_t lane = 0; lane < used; ++lane) {
      for (std::size_t i = 0; i < pieces; ++i) {
        const std::uint64_t bits = packed_bits_at(packed, (first + lane) * stride + 64 * i);
        for (std::size_t j = 0; j < 4; ++j) {
          steps[(4 * i + j) * lanes + lane] = static_cast<std::int16_t>(bits >> (48 - 16 * j));
        }
      }
    }
    walk_lanes(steps.data(), length, results);
    for (std::size_t lane = 0; lane < used; ++lane) {
      for (std::size_t i = 0; i < kStatistics; ++i) {
        ++counts[i * (length + 1) + results[i * lanes + lane]];
      }
    }
  }
}

// Runs

/// The shifts that leave a bit set just where a run of `length` <= 64 ones starts.
HWY_INLINE std::array<int, 6> shifts_for_run(std::uint64_t length) {
  std::array<int, 6> shifts{};
  int covered = 1;
  for (int& shift : shifts) {
    shift = std::min(covered, static_cast<int>(std::min<std::uint64_t>(length, 64)) - covered);
    covered += shift;
  }
  return shifts;
}

HeadRuns find_head_runs(Words words, int r, int s) {
  const std::vector<std::uint64_t> packed = pack(words, r, s);
  HeadRuns runs{.length = words.size() * s};
  for (const std::uint64_t bits : packed) {
    runs.leading += std::countl_one(bits);
    if (~bits != 0) break;
  }
  for (std::size_t i = words.size(); i-- > 0;) {
    const int ones = std::countr_one(bits_after(r, s, words[i]));
    runs.trailing += ones;
    if (ones < s) break;
  }
  std::uint64_t open = 0;
  std::array<int, 6> shifts = shifts_for_run(1);
  for (const std::uint64_t bits : packed) {
    if (~bits == 0) {
      open += 64;
      continue;
    }
    open += std::countl_one(bits);
    std::uint64_t starts = bits;
    for (const int shift : shifts) starts &= starts << shift;
    if (HWY_UNLIKELY(starts != 0 || open > runs.longest)) {
      for (; starts != 0; starts &= starts << 1) ++runs.longest;
      runs.longest = std::max(runs.longest, open);
      shifts = shifts_for_run(runs.longest + 1);
    }
    open = std::countr_one(bits);
  }
  return runs;
}

RunsLongerThan count_runs(Packed packed, std::size_t begin, std::size_t end) {
  // Shorter runs are counted without a branch.
  constexpr std::size_t kCommon = 9;
  RunsLongerThan longer{};
  auto& [zeros, both] = longer;
  std::uint64_t before = begin == 0 ? ~packed[0] >> 63 : packed[begin / 64 - 1];
  std::uint64_t changes_before = before ^ before >> 1;
  for (std::size_t position = begin; position < end; position += 64) {
    const std::uint64_t bits = packed[position / 64];
    const std::uint64_t changes = bits ^ (bits >> 1 | before << 63);
    std::uint64_t ends = changes;
    if (position == 0) ends &= ~std::uint64_t{0} >> 1;
    if (end - position < 64) ends &= ~(~std::uint64_t{0} >> (end - position));
    const auto count = [&](std::size_t j) HWY_ATTR {
      zeros[j] += std::popcount(ends & bits);
      both[j] += std::popcount(ends);
      ends &= ~(changes >> (j + 1) | changes_before << (63 - j));
    };
    for (std::size_t j = 0; j < kCommon; ++j) count(j);
    for (std::size_t j = kCommon; ends != 0 && j < zeros.size(); ++j) count(j);
    before = bits;
    changes_before = changes;
  }
  for (std::size_t j = 0; j < zeros.size(); ++j) both[j] -= zeros[j];
  return longer;
}

}  // namespace
}  // namespace rngscope::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::testu01 {

HWY_EXPORT(pack);
HWY_EXPORT(weigh);
HWY_EXPORT(differences);
HWY_EXPORT(borders);
HWY_EXPORT(count_ranks);
HWY_EXPORT(count_walks);
HWY_EXPORT(find_head_runs);
HWY_EXPORT(count_runs);

std::vector<std::uint64_t> pack_bits(Words words, int r, int s) {
  return HWY_DYNAMIC_DISPATCH(pack)(words, r, s);
}

std::vector<std::uint32_t> hamming_weights(Words words, const BitStrings& strings) {
  return HWY_DYNAMIC_DISPATCH(weigh)(words, strings);
}

std::uint64_t differences_at_lag(Words words, int r, int s, int d) {
  return HWY_DYNAMIC_DISPATCH(differences)(words, r, s, d);
}

std::vector<std::uint32_t> border_masks(Words words, int r, int s) {
  return HWY_DYNAMIC_DISPATCH(borders)(words, r, s);
}

void count_matrix_ranks(Words words, const BitStrings& rows, std::span<std::uint64_t> counts) {
  HWY_DYNAMIC_DISPATCH(count_ranks)(words, rows, counts);
}

void count_walk_statistics(Words words, const BitStrings& walks, std::span<std::uint64_t> counts) {
  HWY_DYNAMIC_DISPATCH(count_walks)(words, walks, counts);
}

HeadRuns head_runs(Words words, int r, int s) {
  return HWY_DYNAMIC_DISPATCH(find_head_runs)(words, r, s);
}

RunsLongerThan count_ended_runs(std::span<const std::uint64_t> packed, std::size_t begin,
                                std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(count_runs)(packed, begin, end);
}

}  // namespace rngscope::testu01
#endif
