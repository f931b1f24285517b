#include "rngscope/tests_stat/streams/sampling.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <unordered_set>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope::seeding {
namespace {

constexpr std::size_t kDefaultViewOutputs = std::size_t{1} << 19;
constexpr std::size_t kMostViewOutputs = std::size_t{1} << 22;
/// Nine sets of three views each, the heads of the seeds and the controls all fit in this many.
constexpr std::uint64_t kViewsInBudget = 48;
/// A jump costs about the square of the state's size, so larger states get kFew streams.
constexpr unsigned kLargestCheapJump = 1024;

/// Stream `index` of a source that can only be moved forward. Some jump just one stream at a time.
bool jump_to(Source& source, std::uint64_t index, unsigned shift) {
  if (index == 0 || source.jump({index, shift})) return true;
  for (; index > 0 && source.jump({1, shift}); --index) {
  }
  return index == 0;
}

std::optional<StreamLayout> layout_of(const Source& source) {
  const auto* const generator = dynamic_cast<const Generator*>(&source);
  const auto plan = generator != nullptr ? generator->stream_plan() : std::nullopt;
  return plan ? plan->layout : source.stream_layout();
}

}  // namespace

std::string StreamSet::name_of(std::size_t index) const {
  if (!names.empty()) return names[index];
  if (index == 0 && !first_name.empty()) return first_name;
  return fmt::format("{} {}", noun, seeds.empty() ? index : seeds[index]);
}

std::size_t StreamSet::length_of_first(std::size_t count) const {
  if (count == 0 || count > streams.size()) return 0;
  return std::ranges::min_element(std::span{streams}.first(count), {}, &Outputs::size)->size();
}

Outputs StreamSet::column(std::size_t k, std::size_t most) const {
  Outputs values;
  for (const Outputs& stream : streams) {
    if (k >= stream.size() || values.size() == most) break;
    values.push_back(stream[k]);
  }
  return values;
}

std::string StreamSet::names_of_first(std::size_t count) const {
  return count == 2 ? fmt::format("{} and {}", name_of(0), name_of(1))
                    : fmt::format("{}, {}, ..., {}", name_of(0), name_of(1), name_of(count - 1));
}

Sampling::Sampling(const SeededSource& start, const StreamOptions& options, Range range)
    : start_{start},
      options_{options},
      range_{range},
      output_bytes_{static_cast<std::uint64_t>((range.bits() + 7) / 8)},
      output_limit_{options.run.max_bytes.value_or(kMaxUInt64) / output_bytes_},
      view_outputs_{options.run.max_bytes
                        ? std::bit_floor(std::min(output_limit_ / kViewsInBudget, kMostViewOutputs))
                        : kDefaultViewOutputs},
      seeds_{std::min<std::uint64_t>({options.seeds.value_or(StreamOptions::kDefaultSeeds),
                                      output_limit_ / (kViewsInBudget * kHeadOutputs),
                                      // No set may come back to a seed that it has used.
                                      std::uint64_t{1} << seed_bits() / 2})} {}

Outputs Sampling::read(Source& source, std::size_t count) {
  Outputs values(std::min<std::uint64_t>(
      count, output_limit_ - std::min(output_limit_, outputs_read_.load())));
  values.resize(source.fill(values));
  outputs_read_ += values.size();
  for (std::uint64_t& value : values) value -= range_.min;
  return values;
}

Outputs Sampling::read(std::uint64_t seed, std::size_t count) {
  if (stopped() || outputs_read_ >= output_limit_) return {};
  try {
    const auto source = start_(seed);
    if (source->range() != range_ && !stopped()) refuse("the range of the outputs changed");
    Outputs values = read(*source, count);
    return stopped() ? Outputs{} : values;
  } catch (const Error& error) {
    if (stopped()) return {};
    refuse("with seed {}: {}", seed, error.what());
  }
}

std::size_t Sampling::length_of(std::size_t index) const {
  for (const std::size_t streams : {kPair, kFew, kMany}) {
    if (index < streams) return std::max(view_outputs_ / streams, kHeadOutputs);
  }
  return kHeadOutputs;
}

std::vector<Outputs> Sampling::read_seeds(std::span<const std::uint64_t> seeds, bool heads_only) {
  std::vector<Outputs> streams(seeds.size());
  const auto read_one = [&](std::size_t i) {
    streams[i] = read(seeds[i], heads_only ? kHeadOutputs : length_of(i));
  };
  // Near the end of the budget, the order of the reads decides which of them are cut.
  const bool ample = output_limit_ - std::min(output_limit_, outputs_read_.load()) >=
                     3 * view_outputs_ + seeds.size() * kHeadOutputs;
  if (options_.separate_processes && ample) {
    tbb::parallel_for(std::size_t{0}, seeds.size(), read_one);
  } else {
    for (std::size_t i = 0; i < seeds.size(); ++i) read_one(i);
  }
  return streams;
}

std::vector<Outputs> Sampling::heads(std::span<const std::uint64_t> seeds) {
  return read_seeds(seeds, true);
}

std::uint64_t Sampling::fingerprint() const {
  std::uint64_t hash = 0;
  const auto add = [&](Source& source) {
    Outputs values(256);
    source.fill(values);
    for (const std::uint64_t value : values) hash = hash_word(value, hash);
  };
  for (const std::uint64_t seed : {unrelated_seed(0), unrelated_seed(1)}) add(*start_(seed));
  const auto source = start_(first_seed());
  add(*source);
  const auto layout = layout_of(*source);
  if (layout && source->jump({1, layout->stream_log2})) add(*source);
  if (const auto child = source->split()) add(*child);
  return hash;
}

std::uint64_t Sampling::unrelated_seed(std::uint64_t index) const {
  return mix64(mix64(index + 1) ^ mix64(~first_seed())) & low_mask(seed_bits());
}

int Sampling::shift_of(SeedRule rule) const {
  if (rule == SeedRule::large_stride) return seed_bits() / 2;
  return rule == SeedRule::small_stride ? seed_bits() / 4 : 0;
}

std::string Sampling::title_of(SeedRule rule) const {
  if (rule == SeedRule::unrelated) return "unrelated seeds";
  if (rule == SeedRule::one_bit_apart) return "seeds one bit apart";
  if (rule == SeedRule::consecutive) return "consecutive seeds";
  return fmt::format("seeds 2^{} apart", shift_of(rule));
}

std::vector<std::uint64_t> Sampling::distinct_seeds(std::uint64_t first, std::size_t count,
                                                    std::uint64_t mask) const {
  std::vector<std::uint64_t> seeds;
  std::unordered_set<std::uint64_t> used;
  for (std::uint64_t index = first; seeds.size() < count; ++index) {
    const std::uint64_t seed = unrelated_seed(index) & mask;
    if (used.insert(seed).second) seeds.push_back(seed);
  }
  return seeds;
}

std::vector<std::uint64_t> Sampling::chains_of_flips() const {
  // The unrelated seeds are the control for these, so the two sets share none.
  const std::vector<std::uint64_t> unrelated = distinct_seeds(0, seeds_, kMaxUInt64);
  std::unordered_set<std::uint64_t> used{unrelated.begin(), unrelated.end()};
  std::vector<std::uint64_t> seeds;
  std::vector<std::uint64_t> chain(seed_bits() + 1);
  for (std::uint64_t index = 0; seeds.size() < seeds_; index += chain.size()) {
    chain[0] = unrelated_seed(~index);
    for (std::size_t step = 1; step < chain.size(); ++step)
      chain[step] = chain[step - 1] ^ std::uint64_t{1} << (chain.size() - 1 - step);
    if (std::ranges::any_of(chain, [&](std::uint64_t seed) { return used.contains(seed); }))
      continue;
    used.insert(chain.begin(), chain.end());
    seeds.insert(seeds.end(), chain.begin(), chain.end());
  }
  seeds.resize(seeds_);
  return seeds;
}

StreamSet Sampling::seed_set(SeedRule rule) {
  std::vector<std::uint64_t> seeds;
  if (rule == SeedRule::unrelated) {
    seeds = distinct_seeds(0, seeds_, kMaxUInt64);
  } else if (rule == SeedRule::one_bit_apart) {
    seeds = chains_of_flips();
  } else {
    for (std::uint64_t i = 0; i < seeds_; ++i)
      seeds.push_back((first_seed() + (i << shift_of(rule))) & low_mask(seed_bits()));
  }
  return {.noun = "seed", .seeds = seeds, .streams = read_seeds(seeds, false)};
}

bool Sampling::has_jump_set(bool substreams) const {
  const auto layout = layout_of(*start_(first_seed()));
  return layout && (substreams ? layout->substream_log2 : layout->stream_log2) > 0;
}

StreamSet Sampling::jump_set(bool substreams) {
  const auto origin = start_(first_seed());
  auto* const generator = dynamic_cast<Generator*>(origin.get());
  const auto plan = generator != nullptr ? generator->stream_plan() : std::nullopt;
  const auto layout = layout_of(*origin);
  const unsigned shift = substreams ? layout->substream_log2 : layout->stream_log2;

  std::uint64_t last = kMany - 1;
  if (substreams) last = std::min(last, low_mask(static_cast<int>(layout->stream_log2 - shift)));
  if (plan) last = std::min(last, substreams ? plan->last_substream() : plan->last_stream());
  if (plan && plan->period_log2 > kLargestCheapJump) last = std::min<std::uint64_t>(last, kFew - 1);
  const std::string noun = substreams ? "substream" : "stream";
  StreamSet set{.noun = noun,
                .first_name = fmt::format("{} 0 of seed {}", noun, first_seed()),
                .evenly_spaced = true};
  for (std::uint64_t i = 0; i <= last && !stopped(); ++i) {
    // A stream makes no promise beyond the start of the next.
    const std::size_t length =
        std::min<std::uint64_t>(length_of(i), std::uint64_t{1} << std::min(shift - 1, 32U));
    const std::unique_ptr<Source> stream = plan ? generator->clone() : start_(first_seed());
    if (!plan && !jump_to(*stream, i, shift)) break;
    set.streams.push_back(read(*stream, length));
    if (plan && !generator->skip_streams(substreams ? 0 : 1, substreams ? 1 : 0)) break;
  }
  return set;
}

std::optional<StreamSet> Sampling::split_set(bool tree) {
  std::vector<std::unique_ptr<Source>> sources;
  sources.push_back(start_(first_seed()));
  while (sources.size() < kMany && !stopped()) {
    const std::size_t parent = tree ? sources.size() - std::bit_floor(sources.size()) : 0;
    auto child = sources[parent]->split();
    if (!child) return std::nullopt;
    sources.push_back(std::move(child));
  }
  StreamSet set{.noun = "split", .first_name = fmt::format("the root of seed {}", first_seed())};
  for (std::size_t i = 0; i < sources.size() && !stopped(); ++i) {
    set.streams.push_back(read(*sources[i], length_of(i)));
  }
  return set;
}

}  // namespace rngscope::seeding
