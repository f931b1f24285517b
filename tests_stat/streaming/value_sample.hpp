#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"

namespace rngscope::streaming {

/// Tens of millions of keys of 17 to 32 bits, in three bytes each, and those that occur most.
///
/// Each batch is ordered by its top bits as it comes. The keys that share those bits then pass
/// through a table in the cache, which picks out the repeats, and only these are sorted. It misses
/// a repeat if another key took the slot in between: one in eight of 2^25 keys of 32 bits.
class ValueSample {
 public:
  struct Commonest {
    std::vector<std::uint32_t> keys;  ///< Ascending: those found to repeat most.
    std::uint32_t top = 0;
    std::uint64_t top_count = 0;  ///< Exact; 0 if no repeat was found.
  };

  explicit ValueSample(int key_bits) : rest_bits_{std::max(key_bits - kBucketBits, 0)} {}

  void add(std::span<const std::uint32_t> keys);
  void clear() { batches_.clear(); }
  [[nodiscard]] Commonest commonest(std::size_t most_keys) const;

  void fields(Archive& archive) { archive(batches_); }

 private:
  static constexpr int kBucketBits = 9;
  static constexpr std::size_t kBuckets = std::size_t{1} << kBucketBits;

  struct Batch {
    std::vector<std::uint32_t> starts;  ///< Of each bucket, and the end of the last.
    std::vector<std::uint8_t> rests;    ///< The low three bytes of each key, and one to spare.
    void fields(Archive& archive) { archive(starts, rests); }
  };

  /// Calls `visit` with each key of the bucket.
  template <class Visit>
  void for_each_in(std::size_t bucket, Visit visit) const;
  /// The keys that find themselves in `table`, sorted.
  [[nodiscard]] std::span<std::uint32_t> repeats_in(std::size_t bucket,
                                                    std::span<std::uint16_t> table,
                                                    std::vector<std::uint32_t>& room) const;

  int rest_bits_;
  std::vector<Batch> batches_;
};

}  // namespace rngscope::streaming
