#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/core/archive.hpp"

namespace rngscope::values {

/// A move-to-front list of the values below m, in time logarithmic in m.
///
/// Each move takes the next of about 2m slots. A value's depth is the number of later slots that
/// are still held, which a Fenwick tree over words of 64 slots counts.
class RecencyStack {
 public:
  explicit RecencyStack(std::uint32_t values)
      : slot_of_(values, kNoSlot), held_(values / 32 + 4), tree_(held_.size() + 1) {}

  /// How many different values it has had.
  [[nodiscard]] std::uint32_t size() const { return size_; }

  /// Returns how many different values came since this one last did; nothing if it is new.
  std::optional<std::uint32_t> move_to_front(std::uint32_t value) {
    if (next_ == 64 * held_.size()) compact();
    std::optional<std::uint32_t> depth;
    if (const std::uint32_t slot = slot_of_[value]; slot == kNoSlot) {
      ++size_;
    } else {
      depth = size_ - 1 - held_before(slot);
      toggle(slot, -1);
    }
    toggle(slot_of_[value] = next_++, 1);
    return depth;
  }

  void fields(Archive& archive) { archive(slot_of_, held_, tree_, next_, size_); }

 private:
  static constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

  [[nodiscard]] std::uint32_t held_before(std::uint32_t slot) const {
    int held = std::popcount(held_[slot / 64] & ((std::uint64_t{1} << slot % 64) - 1));
    for (std::uint32_t node = slot / 64; node > 0; node &= node - 1) held += tree_[node];
    return static_cast<std::uint32_t>(held);
  }

  void toggle(std::uint32_t slot, int change) {
    held_[slot / 64] ^= std::uint64_t{1} << slot % 64;
    for (std::size_t node = slot / 64 + 1; node < tree_.size(); node += node & (0 - node))
      tree_[node] += change;
  }

  void compact() {
    for (std::uint32_t& slot : slot_of_) slot = slot == kNoSlot ? kNoSlot : held_before(slot);
    std::ranges::fill(held_, 0);
    std::ranges::fill(tree_, 0);
    for (next_ = 0; next_ < size_; ++next_) toggle(next_, 1);
  }

  std::vector<std::uint32_t> slot_of_;
  std::vector<std::uint64_t> held_;
  std::vector<int> tree_;
  std::uint32_t next_ = 0;
  std::uint32_t size_ = 0;
};

}  // namespace rngscope::values
