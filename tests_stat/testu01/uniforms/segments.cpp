#include "rngscope/tests_stat/testu01/uniforms/segments.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "rngscope/tests_stat/testu01/chunks.hpp"

namespace rngscope::testu01 {
namespace {

class SegmentTally {
 public:
  SegmentTally(const SegmentRule& rule, std::size_t n) : rule_{rule}, left_{n} {}

  /// The words used, if the test ends within them.
  std::optional<std::size_t> add(Words words, std::span<const Segment> guesses) {
    std::size_t at = 0;
    if (!open_.empty()) {
      const std::size_t held = open_.size();
      const Words more = words.first(std::min(words.size(), rule_.longest));
      open_.insert(open_.end(), more.begin(), more.end());
      const Segment segment = rule_.first(open_);
      if (segment.length == 0) return std::nullopt;
      at = segment.length - held;
      if (count_until_ended({&segment, 1}).ended) return at;
    }
    for (std::size_t guessed_at = 0;;) {
      for (; guessed_at < at && !guesses.empty(); guesses = guesses.subspan(1)) {
        guessed_at += guesses.front().length;
      }
      const bool met = guessed_at == at && !guesses.empty();
      const Segment own = met ? Segment{} : rule_.first(words.subspan(at));
      if (!met && own.length == 0) break;
      const auto [used, ended] =
          count_until_ended(met ? std::exchange(guesses, {}) : std::span{&own, 1});
      at += used;
      if (ended) return at;
    }
    open_.assign(words.begin() + at, words.end());
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::vector<std::uint64_t>> counts() const {
    if (counts_[Segment::kImpossible] > 0) return std::nullopt;
    return std::vector(counts_.begin(), counts_.begin() + rule_.cells);
  }

 private:
  struct Counted {
    std::size_t words = 0;
    bool ended = false;
  };

  Counted count_until_ended(std::span<const Segment> segments) {
    segments = segments.first(std::min(segments.size(), left_));
    std::size_t words = 0;
    for (const Segment segment : segments) {
      words += segment.length;
      ++counts_[segment.cell];
      if (segment.cell == Segment::kImpossible) return {words, true};
    }
    left_ -= segments.size();
    return {words, left_ == 0};
  }

  const SegmentRule& rule_;
  std::size_t left_;
  std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(Segment::kImpossible + 1);
  std::vector<std::uint32_t> open_;  ///< The start of a segment that the last chunk cut short.
};

}  // namespace

std::optional<std::vector<std::uint64_t>> count_segments(WordStream& stream, std::size_t n,
                                                         const SegmentRule& rule) {
  SegmentTally tally{rule, n};
  scan_chunks(
      stream, [&](const Chunk& chunk) { return rule.successive(chunk.words); },
      [&](const Chunk& chunk, const std::vector<Segment>& guesses) {
        return tally.add(chunk.words, guesses);
      });
  return tally.counts();
}

}  // namespace rngscope::testu01
