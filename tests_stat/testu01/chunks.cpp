#include "rngscope/tests_stat/testu01/chunks.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace rngscope::testu01 {
namespace {

/// A chunk stays in the second-level cache, and outweighs the cost of handing it out.
constexpr std::size_t kChunkWords = std::size_t{1} << 15;
/// The most words in flight, unless two chunks are more. It bounds memory on many cores.
constexpr std::size_t kMostWordsInFlight = std::size_t{1} << 26;

struct ChunkSlot {
  std::vector<std::uint32_t> buffer;
  Chunk chunk;
  OrderedStep step;
};

/// Cuts the stream into chunks. They finish in order, so a ring of slots serves them.
class ChunkReader {
 public:
  ChunkReader(WordStream& stream, const Items& items)
      : stream_{stream},
        items_{items},
        items_a_chunk_{std::max<std::size_t>(1, kChunkWords / items.words_each)} {
    const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
    const std::size_t room = kMostWordsInFlight / (items_a_chunk_ * items.words_each);
    slots_.resize(threads == 1 ? 1 : std::clamp<std::size_t>(room, 2, 2 * threads));
  }

  [[nodiscard]] std::size_t slots() const { return slots_.size(); }
  [[nodiscard]] bool has_read_all() const { return items_read_ == items_.count; }

  /// Null at the end of the items or of the input.
  ChunkSlot* next() {
    const std::size_t count = std::min<std::uint64_t>(items_a_chunk_, items_.count - items_read_);
    if (count == 0) return nullptr;
    ChunkSlot& slot = slots_[chunks_read_++ % slots_.size()];
    const std::size_t wanted = count * items_.words_each;
    slot.buffer.resize(items_.history + wanted + Chunk::kPadding);
    std::uint32_t* const start = slot.buffer.data() + items_.history;
    const std::size_t got = stream_.fill({start, wanted});
    if (got == 0 || (got < wanted && items_.count != kUntilEnded)) return nullptr;
    std::ranges::copy(history_, start - history_.size());
    slot.chunk = {{start, got}, items_read_, got / items_.words_each, history_.size()};
    items_read_ += slot.chunk.items;
    const Words all = slot.chunk.with_history();
    const Words kept = all.last(std::min(all.size(), items_.history));
    history_.assign(kept.begin(), kept.end());
    return &slot;
  }

 private:
  WordStream& stream_;
  Items items_;
  std::size_t items_a_chunk_;
  std::vector<ChunkSlot> slots_;
  std::vector<std::uint32_t> history_;
  std::uint64_t chunks_read_ = 0;
  std::uint64_t items_read_ = 0;
};

}  // namespace

void read_chunks(WordStream& stream, const Items& items,
                 const std::function<OrderedStep(const Chunk&)>& work) {
  ChunkReader reader{stream, items};
  std::atomic<bool> ended = false;
  std::vector<std::uint32_t> unused;
  const auto read = [&](tbb::flow_control& flow) {
    ChunkSlot* const slot = ended ? nullptr : reader.next();
    if (slot == nullptr) flow.stop();
    return slot;
  };
  const auto map = [&](ChunkSlot* slot) {
    slot->step = work(slot->chunk);
    return slot;
  };
  const auto fold = [&](ChunkSlot* slot) {
    const OrderedStep step = std::exchange(slot->step, nullptr);
    std::optional<std::size_t> used = 0;
    if (!ended) used = step ? step() : std::nullopt;
    if (!used) return;
    ended = true;
    unused.insert(unused.end(), slot->chunk.words.begin() + *used, slot->chunk.words.end());
  };
  tbb::parallel_pipeline(
      reader.slots(),
      tbb::make_filter<void, ChunkSlot*>(tbb::filter_mode::serial_in_order, read) &
          tbb::make_filter<ChunkSlot*, ChunkSlot*>(tbb::filter_mode::parallel, map) &
          tbb::make_filter<ChunkSlot*, void>(tbb::filter_mode::serial_in_order, fold));
  if (!ended && !reader.has_read_all()) throw EndOfWords{};
  stream.put_back(unused);
}

void for_each_chunk(WordStream& stream, const Items& items,
                    const std::function<void(const Chunk&)>& work) {
  read_chunks(stream, items, [&](const Chunk& chunk) -> OrderedStep {
    work(chunk);
    return nullptr;
  });
}

std::vector<std::uint64_t> count_classes(
    WordStream& stream, const Items& items, std::size_t classes,
    const std::function<void(const Chunk&, std::span<std::uint64_t> counts)>& count) {
  // The spare counts keep two threads' own off one cache line.
  constexpr std::size_t kSpare = 16;
  tbb::enumerable_thread_specific<std::vector<std::uint64_t>> own{
      [classes] { return std::vector<std::uint64_t>(classes + kSpare); }};
  for_each_chunk(stream, items,
                 [&](const Chunk& chunk) { count(chunk, std::span{own.local()}.first(classes)); });
  std::vector<std::uint64_t> sums(classes);
  for (const std::vector<std::uint64_t>& counts : own) {
    std::ranges::transform(sums, counts, sums.begin(), std::plus{});
  }
  return sums;
}

}  // namespace rngscope::testu01
