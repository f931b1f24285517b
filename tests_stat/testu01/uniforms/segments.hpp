#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "rngscope/tests_stat/testu01/word_stream.hpp"

/// For tests that cut the stream into segments, each of which ends where its own words say.
namespace rngscope::testu01 {

struct Segment {
  static constexpr std::uint8_t kImpossible = 255;  ///< A cell that ends the test.

  std::uint8_t length = 0;
  std::uint8_t cell = 0;  ///< The class in which it is counted.
};

struct SegmentRule {
  std::size_t longest = 0;
  std::size_t cells = 0;
  /// The segment that starts the words, or one of length 0 if they end before it does.
  std::function<Segment(Words)> first;
  /// What `first` gives again and again, only faster. It may stop short of the words' end.
  std::function<std::vector<Segment>(Words)> successive;
};

/// The counts of the next n segments by cell. Absent if one is impossible.
///
/// Threads cut their chunks as if a segment started there. The true cuts soon meet one of those
/// guesses and are the same from then on, so only a few segments a chunk are cut in order.
[[nodiscard]] std::optional<std::vector<std::uint64_t>> count_segments(WordStream& stream,
                                                                       std::size_t n,
                                                                       const SegmentRule& rule);

}  // namespace rngscope::testu01
