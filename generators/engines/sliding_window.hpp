#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "rngscope/core/archive.hpp"

namespace rngscope {

/// The last `lag` values of a recurrence with room after them, so that a step needs no ring index.
template <class Value>
class SlidingWindow {
 public:
  template <class Given>
  explicit SlidingWindow(const std::vector<Given>& state)
      : lag_{state.size()}, end_{lag_}, values_(state.begin(), state.end()) {}

  /// Oldest first.
  [[nodiscard]] std::span<const Value> state() const { return {&values_[end_ - lag_], lag_}; }
  [[nodiscard]] std::span<Value> state() { return {&values_[end_ - lag_], lag_}; }

  /// Room for the next 1 to `most` values, which the caller must write. The `lag` values before
  /// it are the state.
  [[nodiscard]] std::span<Value> extend(std::size_t most) {
    constexpr std::size_t kLeastRoom = 1024;
    if (end_ == values_.size()) {
      if (end_ > lag_) std::ranges::copy(state(), values_.begin());
      end_ = lag_;
      values_.resize(std::max(values_.size(), lag_ + std::clamp(most, lag_, lag_ + kLeastRoom)));
    }
    const std::span room{&values_[end_], std::min(most, values_.size() - end_)};
    end_ += room.size();
    return room;
  }

  void fields(Archive& archive) { archive(end_, values_); }

 private:
  std::size_t lag_;
  std::size_t end_;
  std::vector<Value> values_;
};

}  // namespace rngscope
