#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rngscope/tests_stat/statistic.hpp"
#include "rngscope/tests_stat/streaming/compact_counts.hpp"
#include "rngscope/tests_stat/streaming/fair_coins.hpp"

namespace rngscope::streaming {

/// A window that slides along a stream of bits.
struct Window {
  int bits = 16;  ///< At most 16.
  /// 1, 2, 4 or 8. A longer step is cheaper, and sharper on a relation that is tied to one place in
  /// a word or in a generator's round.
  int step = 1;
};

/// The balance of every parity of the bits in a window, by the Walsh-Hadamard transform of the
/// counts of its patterns. Only parities that take in a bit of the newest step count.
///
/// Statistics: the z-score of the worst parity; the sum of all their squares; and, if a step holds
///             several units, the z-score of the worst parity pooled over its shifts by units.
/// Null law:   each parity is exactly binomial. They are uncorrelated, so the sum is chi-square.
///             Shifts end in different bits, so a pool is binomial too.
/// Valid if:   for the sum, each pattern is expected 16 times.
class WindowParities {
 public:
  /// Names the bits of a parity, from their places in the window; place 0 is the oldest.
  using Describe = std::function<std::string(std::span<const int> places)>;

  /// Each word or unit of the input gives `unit_bits` of the stream, which divide the step.
  explicit WindowParities(Window window, int unit_bits = 1);

  /// The bits that the first statistic asks for: about one window for each pattern.
  [[nodiscard]] std::uint64_t minimum_bits() const;
  /// Takes a stretch of the stream, its first bit in the lowest place. No window spans two.
  void add(std::span<const std::uint8_t> packed);
  [[nodiscard]] std::vector<Statistic> statistics(const Describe& describe) const;
  /// As StreamingTest::narrowed.
  [[nodiscard]] std::optional<WindowParities> narrowed(std::size_t statistic) const;

  void fields(Archive& archive) { archive(counts_, leads_); }

 private:
  /// A parity that is counted by itself, in windows that start every `stride` bits.
  struct Lead {
    unsigned mask = 0;
    int stride = 1;
    CoinFlips even;
  };

  WindowParities(Window window, int unit_bits, std::vector<Lead> leads);
  [[nodiscard]] std::vector<double> balances() const;
  [[nodiscard]] std::vector<Lead> leads_for(std::size_t statistic) const;

  Window window_;
  int unit_bits_;
  std::vector<Lead> leads_;  ///< Once it is narrowed; it then counts no patterns.
  CompactCounts counts_;
};

}  // namespace rngscope::streaming
