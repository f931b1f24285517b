#include "rngscope/tests_stat/streaming/watched_values.hpp"

#include <bit>
#include <numeric>

namespace rngscope::streaming {
namespace {

/// A key's two bits in its word of the filter, by its lowest ten.
constexpr auto kWatchedMarks = [] {
  std::array<std::uint64_t, 1024> marks{};
  for (std::size_t i = 0; i < marks.size(); ++i)
    marks[i] = std::uint64_t{1} << i % 32 | std::uint64_t{1} << (32 + i / 32);
  return marks;
}();

}  // namespace

WatchedValues::WatchedValues(const WordLayout& layout, Keys keys, std::uint64_t minimum_bytes)
    : keys_{layout}, minimum_bytes_{minimum_bytes} {
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    parts_[part].counts.resize(keys[part].size());
    parts_[part].keys = std::move(keys[part]);
  }
}

void WatchedValues::Part::make_filter(int key_bits) {
  const int word_bits =
      std::min({static_cast<int>(std::bit_width(keys.size())) + 1, 15, key_bits - 5});
  shift = key_bits - word_bits;
  filter.assign(std::size_t{1} << word_bits, 0);
  starts.assign(filter.size() + 1, 0);
  for (const std::uint32_t key : keys) {
    filter[key >> shift] |= kWatchedMarks[key % kWatchedMarks.size()];
    ++starts[(key >> shift) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
}

void WatchedValues::Part::count(std::span<std::uint32_t> seen) {
  const int down = shift;
  const std::uint64_t* const words = filter.data();
  std::size_t passed = 0;
#pragma GCC unroll 4
  for (const std::uint32_t key : seen) {
    const std::uint64_t marks = kWatchedMarks[key % kWatchedMarks.size()];
    if ((words[key >> down] & marks) == marks) [[unlikely]] {
      __builtin_prefetch(&starts[key >> down]);
      seen[passed++] = key;
    }
  }
  for (const std::uint32_t key : seen.first(passed)) __builtin_prefetch(&keys[starts[key >> down]]);
  for (const std::uint32_t key : seen.first(passed)) {
    // A bisection without branches, which would be guessed wrong at every other key.
    std::size_t at = starts[key >> down];
    std::size_t left = starts[(key >> down) + 1] - at;
    for (int step = 0; step < 3 || left > 1; ++step, left -= left / 2)
      at += keys[at + left / 2] <= key ? left / 2 : 0;
    if (keys[at] == key) ++counts[at];
  }
}

void WatchedValues::consume(const Block& block) {
  words_ += block.words();
  range_ = block.range;
  for (std::uint32_t i = 0; i < parts_.size(); ++i) {
    Part& part = parts_[i];
    if (part.keys.empty()) continue;
    if (part.filter.empty()) part.make_filter(keys_.bits());
    keys_.extract(block, i, room_);
    part.count(room_);
  }
}

ValueKeys::Count WatchedValues::commonest() const {
  std::optional<ValueKeys::Count> top;
  for (std::uint32_t part = 0; part < parts_.size(); ++part) {
    const auto& counts = parts_[part].counts;
    const auto most = std::ranges::max_element(counts);
    if (most != counts.end() && (!top || *most > top->count))
      top = {part, parts_[part].keys[most - counts.begin()], *most, words_};
  }
  return top.value_or(ValueKeys::Count{.words = words_});
}

std::vector<Statistic> WatchedValues::statistics() {
  const auto looks = static_cast<double>(std::max<std::size_t>(watched(), 1));
  return {keys_.statistic(commonest(), looks, range_)};
}

std::unique_ptr<StreamingTest> WatchedValues::narrowed(std::size_t /*statistic*/) {
  const ValueKeys::Count top = commonest();
  Keys keys;
  keys[top.part] = {top.key};
  return std::make_unique<WatchedValues>(keys_.layout(), std::move(keys), kBlockBytes);
}

void WatchedValues::fields(Archive& archive) {
  archive(minimum_bytes_, words_, range_);
  for (Part& part : parts_) {
    archive(part.keys, part.counts);
    if (archive.loading()) part.filter.clear();
  }
}

}  // namespace rngscope::streaming
