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
      if ((word >> (place % 64) & 1) != 0) [[unlikely]]
        keep(place);
      marks[place / 64] = word | std::uint64_t{1} << (place % 64);
    });
    if (suspects_.empty()) return 0;

    std::ranges::fill(marks_, 0);
    for (const std::uint32_t place : suspects_)
      marks[place / 64] |= std::uint64_t{1} << (place % 64);
    suspects_.clear();
    for (const std::span<const std::uint32_t> piece : pieces_) {
      for (const std::uint32_t value : piece) {
        const std::uint32_t place = hash(value);
        if ((marks[place / 64] >> (place % 64) & 1) != 0) [[unlikely]]
          keep(value);
      }
    }
    if (suspects_.size() < kFewSuspects) {
      std::ranges::sort(suspects_);
    } else {
      sort_words(suspects_);
    }
    return count_repeats<std::uint32_t>(suspects_);
  }

 private:
  /// The marks stay in the second-level cache.
  static constexpr int kMostHashBits = 20;
  /// Fewer do not repay the start of the vectorised sort.
  static constexpr std::size_t kFewSuspects = 32;

  void keep(std::uint32_t suspect) { suspects_.push_back(suspect); }

  Buckets<std::uint32_t>::Pieces pieces_;
  std::vector<std::uint64_t> marks_;
  std::vector<std::uint32_t> suspects_;
};

}  // namespace

void RepeatCounter::add(Cells keys) {
  std::array<std::uint64_t, kCellBatch> wide;
  std::size_t wide_count = 0;
  narrow_.add(keys, [&](std::uint64_t key, const auto& put) {
    if (key >> kNarrowKeyBits == 0) [[likely]] {
      put(key % kBucketCount, key / kBucketCount);
    } else {
      wide[wide_count++] = key;
    }
  });
  if (wide_count == 0) return;
  const std::scoped_lock lock{wide_mutex_};
  wide_.insert(wide_.end(), wide.begin(), wide.begin() + wide_count);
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
