#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/block.hpp"
#include "rngscope/tests_stat/kernels/bit_counts.hpp"

namespace rngscope::streaming {

/// Counters that each keep their latest additions in one byte, apart from the rest, so that a large
/// table stays in the cache.
class CompactCounts {
 public:
  explicit CompactCounts(std::size_t cells) : recent_(cells) {}

  [[nodiscard]] std::size_t size() const { return recent_.size(); }
  [[nodiscard]] bool all_zero() const { return settled_.empty() && sum_of_bytes(recent_) == 0; }

  /// Adds 1 to each of `cells` cells, which for_each(visit) gives to visit. It may be called twice.
  /// An overflow shows in the sum of the bytes, so that no addition has to test for one.
  template <class ForEach>
  void add(std::size_t cells, ForEach for_each) {
    std::uint64_t before = sum_of_bytes(recent_);
    if (before + cells > kMostOnAverage * size()) {
      std::ranges::transform(recent_, settled(), settled().begin(), std::plus{});
      std::ranges::fill(recent_, 0);
      before = 0;
    }
    // A store of a byte would make a loop read a member again.
    std::uint8_t* const recent = recent_.data();
    for_each([recent](std::size_t cell) { ++recent[cell]; });
    if (sum_of_bytes(recent_) == before + cells) return;
    for_each([recent, wide = settled().data()](std::size_t cell) {
      --recent[cell];
      ++wide[cell];
    });
  }

  /// Adds 1 to the cell that each piece of 16 bits names.
  void count_pieces(std::span<const std::byte> bytes) {
    const WordView<std::uint16_t> pieces{bytes};
    add(pieces.size(), [pieces](auto visit) {
      const WordView<std::uint16_t> cells = pieces;
      const std::size_t count = cells.size();
#pragma GCC unroll 8
      for (std::size_t i = 0; i < count; ++i) visit(cells[i]);
    });
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> values() const {
    std::vector<Number> counts(recent_.begin(), recent_.end());
    for (std::size_t i = 0; i < settled_.size(); ++i)
      counts[i] += static_cast<Number>(static_cast<std::int64_t>(settled_[i]));
    return counts;
  }

  void fields(Archive& archive) { archive(recent_, settled_); }

 private:
  /// Even counts with this mean are 11 standard deviations short of overflowing.
  static constexpr std::uint64_t kMostOnAverage = 128;

  std::vector<std::uint64_t>& settled() {
    if (settled_.empty()) settled_.resize(size());
    return settled_;
  }

  std::vector<std::uint8_t> recent_;
  std::vector<std::uint64_t> settled_;  ///< Empty until it is needed.
};

}  // namespace rngscope::streaming
