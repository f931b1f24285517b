#include "rngscope/tests_stat/driver/feed.hpp"

#include <utility>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {
namespace {

/// Enough to tell two streams of single bits apart.
constexpr std::size_t kHeadValues = 256;
constexpr std::size_t kWindingValues = std::size_t{1} << 15;

}  // namespace

Feed::Feed(Source& source, Intake& intake)
    : ForwardingSource{source},
      intake_{intake},
      // A built-in generator cannot change, and is so fast that a checksum would slow it.
      sums_{!intake.options.state.path.empty() && dynamic_cast<Generator*>(&source) == nullptr} {}

template <class Word>
std::size_t Feed::read(std::span<Word> values) {
  if (holds_ && intake_.ended) return 0;
  const std::size_t waiting = std::min(held_.size(), values.size());
  std::transform(held_.begin(), held_.begin() + waiting, values.begin(),
                 [](std::uint64_t value) { return static_cast<Word>(value); });
  held_.erase(held_.begin(), held_.begin() + waiting);
  const std::size_t got =
      waiting + intake_.take(values.subspan(waiting),
                             [this](std::span<Word> rest) { return read_source(rest); });
  if (got == values.size() || !holds_) return got;
  held_.assign(values.begin(), values.begin() + got);
  return 0;
}

template std::size_t Feed::read(std::span<std::uint32_t> values);
template std::size_t Feed::read(std::span<std::uint64_t> values);

template <class Word>
std::size_t Feed::read_source(std::span<Word> values) {
  try {
    values = values.first(fill_from_inner(values));
  } catch (const PartialRead& error) {
    follow(values.first(error.filled));
    throw;
  }
  follow(values);
  return values.size();
}

template <class Word>
void Feed::follow(std::span<Word> values) {
  const auto first = values.first(std::min(values.size(), kHeadValues - trail_.head.size()));
  trail_.head.insert(trail_.head.end(), first.begin(), first.end());
  auto weight = static_cast<std::uint32_t>(2 * trail_.values + 1);
  trail_.values += values.size();
  if (!sums_) return;
  // Weighted by place, so that order counts; and the same however the values are cut into reads.
  std::uint32_t sum = 0;
  for (const Word value : values) {
    sum += weight * static_cast<std::uint32_t>(value + (value >> 16 >> 16));
    weight += 2;
  }
  trail_.checksum += sum;
}

void Feed::read_ahead(std::size_t count) {
  if (count <= held_.size()) return;
  std::vector<std::uint64_t> values(count);
  if (read(std::span{values}) == count) held_ = std::move(values);
}

void Feed::fields(Archive& archive) {
  if (!archive.loading()) bookmark_ = inner_.bookmark();
  archive(held_, trail_.values, trail_.head, trail_.checksum, bookmark_);
}

bool Feed::wind_forward(std::uint64_t place) {
  std::vector<std::uint64_t> values;
  while (trail_.values < place && !intake_.options.stop.requested()) {
    values.resize(std::min<std::uint64_t>(kWindingValues, place - trail_.values));
    if (read_source(std::span{values}) < values.size()) break;
  }
  return trail_.values == place;
}

Feed::Found Feed::find_place() {
  const Trail saved = std::exchange(trail_, {});
  const bool same_start = wind_forward(saved.head.size()) && trail_.head == saved.head;
  if (same_start && bookmark_ && inner_.go_to(*bookmark_, saved.values - trail_.values)) {
    trail_ = saved;
    return Found::same_place;
  }
  const bool arrived = same_start && wind_forward(saved.values);
  if (arrived && (!sums_ || trail_.checksum == saved.checksum)) return Found::same_place;
  if (!arrived && intake_.poll()) return Found::stopped_first;
  if (bookmark_) refuse("the data that it was saved from has changed");
  if (same_start && !arrived) {
    refuse("it had read {} values, and the source now ends after {}", saved.values, trail_.values);
  }
  if (const auto& repeats = intake_.options.state.source_repeats; repeats && repeats()) {
    refuse("the source repeats its output, but that is no longer what was saved");
  }
  if (!same_start) held_.insert(held_.end(), trail_.head.begin(), trail_.head.end());
  return Found::other_data;
}

}  // namespace rngscope
