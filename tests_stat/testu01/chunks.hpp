#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "rngscope/tests_stat/testu01/word_stream.hpp"

/// How a test uses every core on one stream: threads take turns to read a chunk, and each works on
/// the chunk that it read. Chunks are cut alike on any number of threads. The work on a chunk must
/// start no parallel work of its own. All of these throw EndOfWords if the input ends too soon.
namespace rngscope::testu01 {

/// What a test reads: so many items, such as hands, points or walks, of so many words each.
struct Items {
  std::uint64_t count = 0;
  std::size_t words_each = 1;
  std::size_t history = 0;  ///< Words before a chunk that the work on it needs too.
};

/// A run of whole items.
struct Chunk {
  /// So many words after the end of `words` may be loaded, and hold anything.
  static constexpr std::size_t kPadding = 64;

  Words words;
  std::uint64_t first_item = 0;
  std::size_t items = 0;
  std::size_t history = 0;  ///< Less than Items::history where the test has read no more.

  [[nodiscard]] Words with_history() const {
    return {words.data() - history, history + words.size()};
  }
};

/// The part of the work on a chunk that is done in the chunks' order, one at a time. If the test
/// ends within the chunk, it gives the number of the chunk's words that the test used.
using OrderedStep = std::function<std::optional<std::size_t>()>;
/// A count of items for a test that reads until an OrderedStep ends it.
inline constexpr std::uint64_t kUntilEnded = ~std::uint64_t{0};

/// What the functions below are made of. `work` runs on several threads at once.
void read_chunks(WordStream& stream, const Items& items,
                 const std::function<OrderedStep(const Chunk&)>& work);

/// Calls `work` on several threads at once.
void for_each_chunk(WordStream& stream, const Items& items,
                    const std::function<void(const Chunk&)>& work);

/// Calls `map(chunk)` on several threads at once, and `fold(its result)` in order, so that sums of
/// reals are the same on any number of threads.
template <class Map, class Fold>
void fold_chunks(WordStream& stream, const Items& items, const Map& map, Fold fold) {
  read_chunks(stream, items, [&](const Chunk& chunk) -> OrderedStep {
    return [&fold, mapped = map(chunk)] {
      fold(mapped);
      return std::nullopt;
    };
  });
}

/// For a test that cannot tell how much it will read. Calls `map(chunk)` on several threads at
/// once, and `fold(chunk, its result)` in order, until that gives what an OrderedStep gives at the
/// end. Words that were read beyond it go back to the stream.
template <class Map, class Fold>
void scan_chunks(WordStream& stream, const Map& map, Fold fold) {
  read_chunks(stream, {.count = kUntilEnded}, [&](const Chunk& chunk) -> OrderedStep {
    return [&fold, chunk, mapped = map(chunk)] { return fold(chunk, mapped); };
  });
}

/// The sums of what `count` adds, on several threads at once, to each thread's own `classes`
/// counts.
[[nodiscard]] std::vector<std::uint64_t> count_classes(
    WordStream& stream, const Items& items, std::size_t classes,
    const std::function<void(const Chunk&, std::span<std::uint64_t> counts)>& count);

}  // namespace rngscope::testu01
