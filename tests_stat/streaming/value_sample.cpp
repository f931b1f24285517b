#include "rngscope/tests_stat/streaming/value_sample.hpp"

#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "rngscope/analysis/sorting.hpp"
#include "rngscope/core/integers.hpp"

namespace rngscope::streaming {
namespace {

/// A key's low bits choose its slot, which holds the other 15 and a mark of being in use.
constexpr int kSampleSlotBits = 17;

}  // namespace

void ValueSample::add(std::span<const std::uint32_t> keys) {
  const int shift = rest_bits_;
  std::array<std::uint32_t, kBuckets + 1> next{};
#pragma GCC unroll 4
  for (const std::uint32_t key : keys) ++next[(key >> shift) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  Batch& batch = batches_.emplace_back();
  batch.starts.assign(next.begin(), next.end());
  batch.rests.resize(3 * keys.size() + 1);
  std::uint8_t* const rests = batch.rests.data();
#pragma GCC unroll 4
  for (const std::uint32_t key : keys)
    std::memcpy(rests + std::size_t{3} * next[key >> shift]++, &key, 3);
}

template <class Visit>
void ValueSample::for_each_in(std::size_t bucket, Visit visit) const {
  constexpr std::size_t kBatchesAhead = 4;
  const auto top = static_cast<std::uint32_t>(bucket << rest_bits_);
  const auto piece = [&](std::size_t i) {
    const Batch& batch = batches_[i];
    return std::span{batch.rests}.subspan(
        std::size_t{3} * batch.starts[bucket],
        std::size_t{3} * (batch.starts[bucket + 1] - batch.starts[bucket]));
  };
  for (std::size_t i = 0; i < batches_.size(); ++i) {
    const auto ahead = piece(std::min(i + kBatchesAhead, batches_.size() - 1));
    for (std::size_t at = 0; at < ahead.size(); at += 64) __builtin_prefetch(&ahead[at]);
    const auto rests = piece(i);
    for (std::size_t at = 0; at < rests.size(); at += 3) {
      std::uint32_t key = 0;
      std::memcpy(&key, rests.data() + at, sizeof key);
      visit(top | (key & 0xffffff));
    }
  }
}

std::span<std::uint32_t> ValueSample::repeats_in(std::size_t bucket, std::span<std::uint16_t> table,
                                                 std::vector<std::uint32_t>& room) const {
  // Several times what chance puts in a bucket; beyond it, the first repeats tell enough.
  constexpr std::size_t kMostRepeats = std::size_t{1} << 18;
  std::size_t size = 0;
  for (const Batch& batch : batches_) size += batch.starts[bucket + 1] - batch.starts[bucket];
  room.resize(std::max(room.size(), std::min(size, kMostRepeats)));
  std::size_t count = 0;
  // A branch is cheap only if it is rarely taken, and narrow keys often repeat.
  const bool has_many = size > low_mask(rest_bits_) / 16 && size <= kMostRepeats;
  const auto is_repeat = [slots = table.data()](std::uint32_t key) {
    const auto tag = static_cast<std::uint16_t>(key >> kSampleSlotBits | 0x8000);
    return std::exchange(slots[key & low_mask(kSampleSlotBits)], tag) == tag;
  };
  std::uint32_t* const found = room.data();
  if (has_many) {
    for_each_in(bucket, [&](std::uint32_t key) {
      found[count] = key;
      count += is_repeat(key) ? 1 : 0;
    });
  } else {
    for_each_in(bucket, [&](std::uint32_t key) {
      if (is_repeat(key) && count < kMostRepeats) found[count++] = key;
    });
  }
  const auto repeats = std::span{room}.first(count);
  if (count > 1) sort_words(repeats);
  return repeats;
}

ValueSample::Commonest ValueSample::commonest(std::size_t most_keys) const {
  struct Repeated {
    std::uint32_t key;
    std::uint32_t repeats;
  };
  std::vector<Repeated> kept;
  std::uint32_t fewest = 1;
  Repeated top{};
  std::vector<std::uint16_t> table(std::size_t{1} << kSampleSlotBits);
  std::vector<std::uint32_t> room;
  for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) {
    const auto repeats = repeats_in(bucket, table, room);
    for (std::size_t i = 0; i + fewest <= repeats.size(); ++i) {
      if (repeats[i + fewest - 1] != repeats[i]) continue;
      const std::size_t first = i;
      while (i + 1 < repeats.size() && repeats[i + 1] == repeats[first]) ++i;
      kept.push_back({repeats[first], static_cast<std::uint32_t>(i + 1 - first)});
      if (kept.back().repeats > top.repeats) top = kept.back();
    }
    while (kept.size() > most_keys) {
      ++fewest;
      std::erase_if(kept, [&](const Repeated& one) { return one.repeats < fewest; });
    }
  }

  Commonest found{.top = top.key};
  for (const Repeated& one : kept) found.keys.push_back(one.key);
  if (top.repeats == 0) return found;
  for_each_in(top.key >> rest_bits_,
              [&](std::uint32_t key) { found.top_count += key == top.key ? 1 : 0; });
  return found;
}

}  // namespace rngscope::streaming
