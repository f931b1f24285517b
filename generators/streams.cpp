#include "rngscope/generators/streams.hpp"

#include <algorithm>
#include <utility>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/registry.hpp"

namespace rngscope {
namespace {

[[noreturn]] void refuse_streams() {
  refuse("this generator cannot jump ahead, so it has no streams; use one that can, like mrg32k3a");
}

}  // namespace

RandomStream::RandomStream(std::string_view spec, std::uint64_t seed)
    : RandomStream{make_generator(spec, seed)} {}

RandomStream::RandomStream(std::unique_ptr<Generator> generator)
    : stream_start_{std::move(generator)}, range_{stream_start_->range()} {
  const auto plan = stream_start_->stream_plan();
  if (!plan) refuse_streams();
  last_substream_ = plan->last_substream();
  later_streams_ = plan->last_stream();
  const auto bits = static_cast<int>(std::bit_width(range_.max));
  // The largest product stays below 1 only if the scale is exact or has a bit to spare.
  const int kept = range_.min == 0 && range_.is_power_of_two() ? 53 : 52;
  dropped_bits_ = std::max(bits - kept, 0);
  scale_ = 1 / static_cast<double>((range_.max >> dropped_bits_) + 1);
  reset_start_stream();
}

RandomStream RandomStream::next_stream(std::uint64_t count) const {
  if (count > later_streams_) {
    refuse("the period has room for {} more streams, not {}; use a generator with a longer one",
           later_streams_, count);
  }
  auto start = stream_start_->clone();
  if (!start->skip_streams(count, 0)) refuse_streams();
  RandomStream next{std::move(start)};
  next.later_streams_ = later_streams_ - count;
  return next;
}

void RandomStream::reset_start_stream() {
  substream_start_ = stream_start_->clone();
  substream_ = 0;
  reset_start_substream();
}

void RandomStream::reset_start_substream() {
  current_ = substream_start_->clone();
  used_ = buffer_.size();
}

void RandomStream::reset_next_substream() {
  if (substream_ == last_substream_) {
    refuse("substream {} is the last of this stream; use a generator with a longer period",
           substream_);
  }
  if (!substream_start_->skip_streams(0, 1)) refuse_streams();
  ++substream_;
  reset_start_substream();
}

void RandomStream::refill() {
  current_->fill(buffer_);
  used_ = 0;
}

std::size_t RandomStream::fill(std::span<std::uint64_t> values) {
  const std::size_t buffered = std::min(values.size(), buffer_.size() - used_);
  std::copy_n(buffer_.data() + used_, buffered, values.begin());
  used_ += buffered;
  return buffered + current_->fill(values.subspan(buffered));
}

std::uint64_t RandomStream::next_at_most(std::uint64_t max) {
  // Each attempt succeeds with probability above 1/2, unless the generator is degenerate.
  constexpr int kMaxAttempts = 1000;
  const UInt128 base = UInt128{range_.max - range_.min} + 1;
  for (int attempt = 0; attempt < kMaxAttempts && base > 1; ++attempt) {
    UInt128 value = next_output() - range_.min;
    UInt128 size = base;
    for (; size <= max; size *= base) value = value * base + (next_output() - range_.min);
    const UInt128 bucket = value / (size / (UInt128{max} + 1));
    if (bucket <= max) return static_cast<std::uint64_t>(bucket);
  }
  refuse("the generator is stuck on values that give no integer in the range; use another");
}

std::int64_t RandomStream::next_integer(std::int64_t low, std::int64_t high) {
  if (low > high) refuse("the range [{}, {}] is empty; give the lower end first", low, high);
  const auto first = static_cast<std::uint64_t>(low);
  return static_cast<std::int64_t>(first + next_at_most(static_cast<std::uint64_t>(high) - first));
}

}  // namespace rngscope
