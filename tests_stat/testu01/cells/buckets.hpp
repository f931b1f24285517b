#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/tests_stat/testu01/cells/slab_store.hpp"

namespace rngscope::testu01 {

inline constexpr int kBucketBits = 10;
inline constexpr std::size_t kBucketCount = std::size_t{1} << kBucketBits;

/// For a parallel loop, whose tasks are long enough to have scratch memory of their own.
[[nodiscard]] inline tbb::blocked_range<std::size_t> all_buckets() { return {0, kBucketCount, 8}; }

/// One pass of a radix partition, after which the work on a bucket stays in a core's cache. Each
/// thread fills blocks of its own, so uneven buckets cost no more memory than even ones. The order
/// within a bucket is arbitrary.
template <class Value>
class Buckets {
 public:
  /// Calls `deal(key, put)` for each key, which may call `put(bucket, value)`. Several threads may
  /// add at once.
  template <class Deal>
  void add(std::span<const std::uint64_t> keys, Deal deal) {
    const auto put = [this, &writer = writers_.local()](std::size_t bucket, std::uint64_t value) {
      Value* next = writer.next[bucket];
      if (reinterpret_cast<std::uintptr_t>(next) % kBlockBytes == 0) [[unlikely]] {
        next = open_block(writer, bucket);
      }
      __builtin_prefetch(next + kLineValues, 1);
      *next = static_cast<Value>(value);
      writer.next[bucket] = next + 1;
    };
    for (const std::uint64_t key : keys) deal(key, put);
  }

  using Pieces = std::vector<std::span<const Value>>;

  /// Lists a bucket's values, and returns their number.
  std::size_t list(std::size_t bucket, Pieces& pieces) const {
    pieces.clear();
    std::size_t size = 0;
    for (const Writer& writer : writers_) {
      const std::vector<Value*>& starts = writer.starts[bucket];
      for (Value* const start : starts) {
        const std::size_t used = reinterpret_cast<std::uintptr_t>(start) % kBlockBytes;
        const std::size_t room = (kBlockBytes - used) / sizeof(Value);
        pieces.emplace_back(start, start == starts.back() ? writer.next[bucket] : start + room);
        size += pieces.back().size();
      }
    }
    return size;
  }

  /// Calls `visit(value)` on values that are not yet in the cache. The processor does not foresee
  /// the jump to the next piece.
  template <class Visit>
  static void fetch(const Pieces& pieces, Visit visit) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const std::span<const Value> piece = pieces[i];
      const std::span<const Value> ahead = pieces[std::min(i + 1, pieces.size() - 1)];
      std::size_t j = 0;
      for (; j + kLineValues <= piece.size(); j += kLineValues) {
        if (j < ahead.size()) __builtin_prefetch(&ahead[j]);
        for (std::size_t k = 0; k < kLineValues; ++k) visit(piece[j + k]);
      }
      for (; j < piece.size(); ++j) visit(piece[j]);
    }
  }

  /// Keeps the memory for the next use.
  void clear() {
    for (Writer& writer : writers_) {
      writer.next.fill(nullptr);
      for (std::vector<Value*>& starts : writer.starts) starts.clear();
      writer.spare = {};
    }
    slabs_.take_back_all();
  }

 private:
  static constexpr std::size_t kBlockBytes = 2048;
  static constexpr std::size_t kLineBytes = 64;
  static constexpr std::size_t kLineValues = kLineBytes / sizeof(Value);

  struct Writer {
    std::array<Value*, kBucketCount> next{};
    std::array<std::vector<Value*>, kBucketCount> starts;
    std::span<std::byte> spare;
  };

  [[gnu::noinline]] Value* open_block(Writer& writer, std::size_t bucket) {
    if (writer.spare.size() < kBlockBytes + kLineBytes) writer.spare = slabs_.lend();
    std::vector<Value*>& starts = writer.starts[bucket];
    // Buckets fill at one pace: if they began alike, they would compete for a few cache sets.
    const std::size_t stagger = starts.empty() ? bucket * kLineBytes % kBlockBytes : 0;
    starts.push_back(reinterpret_cast<Value*>(writer.spare.data() + stagger));
    writer.spare = writer.spare.subspan(kBlockBytes);
    return starts.back();
  }

  SlabStore slabs_;
  tbb::enumerable_thread_specific<Writer> writers_;
};

}  // namespace rngscope::testu01
