#include "rngscope/tests_stat/testu01/cells/bucket_sorter.hpp"

#include <algorithm>
#include <numeric>

#include "rngscope/analysis/sorting.hpp"

namespace rngscope::testu01 {
namespace {

constexpr int kSortDigitBits = 10;
constexpr std::size_t kSortRadix = std::size_t{1} << kSortDigitBits;
/// Fewer keys do not repay the counting, and more are not told apart by two digits.
constexpr std::size_t kFewestRadixKeys = 128;
constexpr std::size_t kMostRadixKeys = kSortRadix * kSortRadix / 2;

/// Digit 1 follows the bits that chose the bucket.
constexpr std::size_t sort_digit(std::uint64_t key, int place) {
  return (key >> (64 - kBucketBits - place * kSortDigitBits)) % kSortRadix;
}

/// Insertion sort, which gives up after one move for each key.
bool finish_nearly_sorted(std::span<std::uint64_t> keys) {
  std::size_t moves = 0;
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const std::uint64_t key = keys[i];
    if (keys[i - 1] <= key) [[likely]]
      continue;
    std::size_t j = i;
    for (; j > 0 && keys[j - 1] > key; --j) keys[j] = keys[j - 1];
    keys[j] = key;
    moves += i - j;
    if (moves > keys.size()) return false;
  }
  return true;
}

}  // namespace

std::span<const std::uint64_t> BucketSorter::sorted(const Buckets<std::uint64_t>& buckets,
                                                    std::size_t bucket) {
  const std::size_t size = buckets.list(bucket, pieces_);
  if (sorted_.size() < size) sorted_.resize(size + size / 16);
  const std::span keys{sorted_.data(), size};
  if (size >= kFewestRadixKeys && size <= kMostRadixKeys) {
    sort_by_two_digits(keys);
    if (finish_nearly_sorted(keys)) return keys;
  } else {
    auto end = keys.begin();
    for (const std::span<const std::uint64_t> piece : pieces_)
      end = std::ranges::copy(piece, end).out;
    if (size < kFewestRadixKeys) {
      std::ranges::sort(keys);
      return keys;
    }
  }
  sort_words(keys);
  return keys;
}

void BucketSorter::sort_by_two_digits(std::span<std::uint64_t> keys) {
  if (halfway_.size() < keys.size()) halfway_.resize(keys.size() + keys.size() / 16);
  const std::span halfway{halfway_.data(), keys.size()};
  std::array<std::uint32_t, kSortRadix> first{};
  std::array<std::uint32_t, kSortRadix> second{};
  Buckets<std::uint64_t>::fetch(pieces_, [&](std::uint64_t key) {
    ++first[sort_digit(key, 1)];
    ++second[sort_digit(key, 2)];
  });
  std::exclusive_scan(first.begin(), first.end(), first.begin(), 0U);
  std::exclusive_scan(second.begin(), second.end(), second.begin(), 0U);
  for (const std::span<const std::uint64_t> piece : pieces_) {
    for (const std::uint64_t key : piece) halfway[second[sort_digit(key, 2)]++] = key;
  }
  for (const std::uint64_t key : halfway) keys[first[sort_digit(key, 1)]++] = key;
}

}  // namespace rngscope::testu01
