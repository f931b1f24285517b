#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"
#include "rngscope/tests_stat/streaming/read_ahead.hpp"

namespace rngscope::streaming {

/// Counters whose low bytes lie apart from the rest, so that a large table stays in the cache.
class CompactCounts {
 public:
  explicit CompactCounts(std::size_t cells) : low_(cells) {}

  [[nodiscard]] std::size_t size() const { return low_.size(); }
  [[nodiscard]] bool all_zero() const {
    return high_.empty() && std::ranges::none_of(low_, std::identity{});
  }

  /// A function that adds 1 to a cell. It holds its own pointer, which a store of a byte would
  /// otherwise make a loop read again.
  [[nodiscard]] auto incrementer() {
    return [this, low = low_.data()](std::size_t cell) {
      if (++low[cell] == 0) [[unlikely]]
        carry(cell);
    };
  }

  /// Adds 1 to the cell that each piece of 16 bits names.
  void count_pieces(std::span<const std::byte> bytes) {
    read_ahead<std::uint16_t>(bytes, incrementer());
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> values() const {
    std::vector<Number> counts(low_.begin(), low_.end());
    for (std::size_t i = 0; i < high_.size(); ++i)
      counts[i] += static_cast<Number>(static_cast<std::int64_t>(256 * high_[i]));
    return counts;
  }

  void fields(Archive& archive) { archive(low_, high_); }

 private:
  [[gnu::noinline]] void carry(std::size_t cell) {
    if (high_.empty()) high_.resize(size());
    ++high_[cell];
  }

  std::vector<std::uint8_t> low_;
  std::vector<std::uint64_t> high_;  ///< Empty until the first carry.
};

}  // namespace rngscope::streaming
