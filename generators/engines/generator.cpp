#include "rngscope/generators/engines/generator.hpp"

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope {
namespace {

std::uint64_t last_part(unsigned whole_log2, unsigned part_log2) {
  return low_mask(static_cast<int>(std::min(whole_log2 - std::min(whole_log2, part_log2), 64U)));
}

BigInt spacing(unsigned log2, bool odd) {
  BigInt power = power_of_two(log2);
  if (!odd) return power;
  return BigInt{(power + sqrt(BigInt{5 * power * power})) / 2} | 1;
}

}  // namespace

StreamPlan StreamPlan::for_period(unsigned period_log2, bool odd_spacing) {
  if (period_log2 >= 255) return {period_log2, {192, 128}, odd_spacing};
  return {period_log2, {2 * period_log2 / 3, 2 * period_log2 / 5}, odd_spacing};
}

std::uint64_t StreamPlan::last_stream() const {
  return last_part(period_log2, layout.stream_log2 + (odd_spacing ? 1 : 0));
}

std::uint64_t StreamPlan::last_substream() const {
  return last_part(layout.stream_log2, layout.substream_log2 + (odd_spacing ? 1 : 0));
}

BigInt jump_length(Distance distance) {
  if (distance.shift > Generator::kMaxJumpShift) {
    refuse("a jump of {} * 2^{} outputs is too long; the limit on the power of two is 2^{}",
           distance.steps, distance.shift, Generator::kMaxJumpShift);
  }
  return BigInt{distance.steps} << distance.shift;
}

BigInt jump_length(const StreamPlan& plan, std::uint64_t streams, std::uint64_t substreams) {
  return spacing(plan.layout.stream_log2, plan.odd_spacing) * streams +
         spacing(plan.layout.substream_log2, plan.odd_spacing) * substreams;
}

}  // namespace rngscope
