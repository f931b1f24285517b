#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "rngscope/core/archive.hpp"

namespace rngscope::streaming {

/// Counters whose low bytes lie apart from the rest, so that a large table stays in the cache.
class CompactCounts {
 public:
  explicit CompactCounts(std::size_t cells) : low_(cells), high_(cells) {}

  [[nodiscard]] std::size_t size() const { return low_.size(); }
  [[nodiscard]] bool all_zero() const {
    return std::ranges::none_of(low_, std::identity{}) &&
           std::ranges::none_of(high_, std::identity{});
  }

  /// A function that adds 1 to a cell. It holds its own pointers, which a store of a byte would
  /// otherwise make a loop read again.
  [[nodiscard]] auto incrementer() {
    return [low = low_.data(), high = high_.data()](std::size_t cell) {
      if (++low[cell] == 0) [[unlikely]]
        ++high[cell];
    };
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> values() const {
    std::vector<Number> counts(size());
    for (std::size_t i = 0; i < counts.size(); ++i)
      counts[i] = static_cast<Number>(static_cast<std::int64_t>(256 * high_[i] + low_[i]));
    return counts;
  }

  void fields(Archive& archive) { archive(low_, high_); }

 private:
  std::vector<std::uint8_t> low_;
  std::vector<std::uint64_t> high_;
};

}  // namespace rngscope::streaming
