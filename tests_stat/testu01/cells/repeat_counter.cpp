#include "rngscope/tests_stat/testu01/cells/repeat_counter.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <bit>

#include "rngscope/analysis/sorting.hpp"
#include "rngscope/tests_stat/testu01/cells/rounds.hpp"

namespace rngscope::testu01 {
namespace {

constexpr int kNarrowKeyBits = 32 + kBucketBits;

/// Finds the few values of a bucket that share a hash with another, so that only they are sorted.
class RepeatSieve {
 public:
  std::uint64_t count(const Buckets<std::uint32_t>& buckets, std::size_t bucket) {
    const std::size_t size = buckets.list(bucket, pieces_);
    if (size < 2) return 0;
    const int hash_bits = std::min(static_cast<int>(std::bit_width(size)) + 5, kMostHashBits);
    const auto hash = [shift = 32 - hash_bits](std::uint32_t value) {
      return value * 0x9e3779b1U >> shift;
    };
    marks_.assign(std::size_t{1} << (hash_bits - 6), 0);
    std::uint64_t* const marks = marks_.data();
    suspects_.clear();
    Buckets<std::uint32_t>::fetch(pieces_, [&](std::uint32_t value) {
      const std::uint32_t place = hash(value);
      const std::uint64_t word = marks[place / 64];
      if ((word >> (place % 64) & 1) != 0) [[unlikely]] keep(place);
      marks[place / 64] = word | std::uint64_t{1} << (place % 64);
    });
    if (suspects_.empty()) return 0;

    std::ranges::fill(marks_, 0);
    for (const std::uint32_t place : suspects_) marks[place / 64] |= std::uint64_t{1} << (place % 64);
    suspects_.clear();
    for (const std::span<const std::uint32_t> piece : pieces_) {
      for (const std::uint32_t value : piece) {
        const std::uint32_t place = hash(value);
        if ((marks[place / 64] >> (place % 64) & 1) != 0) [[unlikely]] keep(value);
      }
    }
    sort_words(suspects_);
    return count_repeats<std::uint32_t>(suspects_);
  }

 private:
  /// The marks stay in the second-level cache.
  static constexpr int kMostHashBits = 20;

  void keep(std::uint32_t suspect) { suspects_.push_back(suspect); }

  Buckets<std::uint32_t>::Pieces pieces_;
  std::vector<std::uint64_t> marks_;
  std::vector<std::uint32_t> suspects_;
};

}  // namespace

void RepeatCounter::add(Cells keys) {
  const auto split = [](std::uint64_t key) {
    return std::pair{key % kBucketCount, key / kBucketCount};
  };
  std::uint64_t any = 0;
  for (const std::uint64_t key : keys) any |= key;
  if (any >> kNarrowKeyBits == 0) {
    narrow_.add(keys, split);
    return;
  }
  // Narrow keys gather at the front, and wide ones at the back.
  std::array<std::uint64_t, kCellBatch> parted;
  std::size_t narrow = 0;
  std::size_t wide = parted.size();
  for (const std::uint64_t key : keys) {
    if (key >> kNarrowKeyBits == 0) {
      parted[narrow++] = key;
    } else {
      parted[--wide] = key;
    }
  }
  narrow_.add({parted.data(), narrow}, split);
  const std::scoped_lock lock{wide_mutex_};
  wide_.insert(wide_.end(), parted.begin() + wide, parted.end());
}

std::uint64_t RepeatCounter::count_and_clear() {
  std::atomic<std::uint64_t> repeats = 0;
  const auto count_wide = [&] {
    sort_words(wide_);
    repeats += count_repeats<std::uint64_t>(wide_);
  };
  const auto count_narrow = [&](const tbb::blocked_range<std::size_t>& range) {
    RepeatSieve sieve;
    for (std::size_t b = range.begin(); b < range.end(); ++b) repeats += sieve.count(narrow_, b);
  };
  tbb::parallel_invoke(count_wide, [&] { tbb::parallel_for(all_buckets(), count_narrow); });
  narrow_.clear();
  wide_.clear();
  return repeats;
}

std::uint64_t count_collisions(std::size_t replications,
                               const std::function<void(const CellSink&)>& read) {
  std::uint64_t collisions = 0;
  fill_and_drain<RepeatCounter>(
      replications, [&](RepeatCounter& counter) { read([&](Cells cells) { counter.add(cells); }); },
      [&](RepeatCounter& counter) { collisions += counter.count_and_clear(); });
  return collisions;
}

}  // namespace rngscope::testu01
