#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/statistic.hpp"
#include "rngscope/tests_stat/streaming/compact_counts.hpp"

namespace rngscope::streaming {

/// A window that slides along a stream of bits.
struct Window {
  int bits = 16;  ///< At most 16.
  /// 1, 2, 4 or 8. A longer step is cheaper, and sharper on a relation that is tied to one place in
  /// a word or in a generator's round; it loses some of one that holds everywhere.
  int step = 1;
};

/// The balance of every parity of the bits in a window, by the Walsh-Hadamard transform of the
/// counts of its patterns. Only parities that take in a bit of the newest step count.
///
/// Statistics: the z-score of the worst parity, and the sum of all their squares.
/// Null law:   each parity is exactly binomial. They are uncorrelated, so the sum is chi-square.
/// Valid if:   for the sum, each pattern is expected 16 times.
class WindowParities {
 public:
  /// Names the bits of a parity, from their places in the window; place 0 is the oldest.
  using Describe = std::function<std::string(std::span<const int> places)>;

  explicit WindowParities(Window window);

  /// The bits that the first statistic asks for: about one window for each pattern.
  [[nodiscard]] std::uint64_t minimum_bits() const;
  /// Takes a stretch of the stream, its first bit in the lowest place. No window spans two.
  void add(std::span<const std::uint8_t> packed);
  [[nodiscard]] std::vector<Statistic> statistics(const Describe& describe) const;

  void fields(Archive& archive) { archive(counts_); }

 private:
  Window window_;
  CompactCounts counts_;
};

}  // namespace rngscope::streaming
