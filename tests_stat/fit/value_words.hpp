#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "rngscope/generators/partial_read.hpp"
#include "rngscope/generators/source.hpp"
#include "rngscope/tests_stat/fit/fit.hpp"

namespace rngscope {

/// Fills `results` from a reader of another type, through `room`. Those before an error count too.
template <class Value, class Result, class Convert>
std::size_t read_converted(const BlockReader<Value>& read, std::vector<Value>& room,
                           std::span<Result> results, Convert convert) {
  room.resize(results.size());
  const auto hand_over = [&](std::size_t count) {
    std::ranges::transform(std::span{room}.first(count), results.begin(), convert);
    return count;
  };
  try {
    return hand_over(read(room));
  } catch (const PartialRead& error) {
    hand_over(error.filled);
    throw;
  }
}

/// A reader's values as their bits, so that the driver can find its place in them as in any source.
template <class Value>
class ValueWords final : public Source {
 public:
  /// `read` must outlive this.
  explicit ValueWords(const BlockReader<Value>& read) : read_{read} {}

  [[nodiscard]] Range range() const override { return Range::of_bits(64); }
  [[nodiscard]] std::string reading() const override { return {}; }

  std::size_t fill(std::span<std::uint64_t> words) override {
    return read_converted(read_, values_, words,
                          [](Value value) { return std::bit_cast<std::uint64_t>(value); });
  }

 private:
  const BlockReader<Value>& read_;
  std::vector<Value> values_;
};

}  // namespace rngscope
