#include "rngscope/tests_stat/streams/single_stream.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "rngscope/core/integers.hpp"

namespace rngscope::seeding {
namespace {

constexpr std::size_t kWindowBits = 96;
constexpr std::size_t kControlFactor = 4;
/// Granted to a generator whose stream ended early without repeating itself.
constexpr double kAssumedStates = 1 << 16;

}  // namespace

Stretches stretches_of(const StreamSet& set, std::size_t count) {
  const std::size_t length = set.length_of_first(count);
  Stretches stretches(std::min(count, set.streams.size()));
  for (std::size_t i = 0; i < stretches.size(); ++i)
    stretches[i] = std::span{set.streams[i]}.first(length);
  return stretches;
}

std::vector<std::uint64_t> window_hashes(std::span<const std::uint64_t> outputs,
                                         std::uint64_t width) {
  if (outputs.empty()) return {};
  const std::size_t bits = std::bit_width(width);
  const std::size_t window = std::min((kWindowBits + bits - 1) / bits, outputs.size());
  std::vector<std::uint64_t> hashes(outputs.size() - window + 1);
  for (std::size_t j = 0; j < window; ++j) {
    for (std::size_t i = 0; i < hashes.size(); ++i) hashes[i] = mix64(hashes[i]) + outputs[i + j];
  }
  for (std::uint64_t& hash : hashes) hash = mix64(hash);
  return hashes;
}

std::size_t count_repeats(std::vector<std::uint64_t> values) {
  hwy::Sorter{}(values.data(), values.size(), hwy::SortAscending{});
  return values.end() - std::unique(values.begin(), values.end());
}

SingleStream::SingleStream(Sampling& sampling)
    : SingleStream{sampling.read(sampling.first_seed(),
                                 std::max(kControlFactor * sampling.view_outputs(), kHeadOutputs)),
                   sampling.width()} {}

SingleStream::SingleStream(Outputs outputs, std::uint64_t width) : outputs_{std::move(outputs)} {
  std::vector<std::uint64_t> hashes = window_hashes(outputs_, width);
  const std::size_t windows = hashes.size();
  const std::size_t repeats = count_repeats(std::move(hashes));
  const double possible = std::pow(static_cast<double>(width) + 1, outputs_.size());
  states_ = std::max(static_cast<double>(windows - repeats),
                     repeats == 0 ? std::min(kAssumedStates, possible) : 1);
}

std::optional<Stretches> SingleStream::pieces(std::size_t count, std::size_t length) const {
  // A power of two apart, where the low bits of a congruential generator are at their worst.
  const std::size_t spacing = std::bit_floor(outputs_.size() / count);
  if (spacing < length) return std::nullopt;
  Stretches pieces(count);
  for (std::size_t i = 0; i < count; ++i) {
    pieces[i] =
        std::span{outputs_}.subspan(i * spacing, std::min(spacing, kControlFactor * length));
  }
  return pieces;
}

Outputs SingleStream::shuffled(std::size_t count) const {
  Outputs values = outputs_;
  count = std::min(count, values.size());
  for (std::size_t i = 0; i < count; ++i) {
    std::swap(values[i], values[i + mix64(mix64(i + 1)) % (values.size() - i)]);
  }
  values.resize(count);
  return values;
}

}  // namespace rngscope::seeding
