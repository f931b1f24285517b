#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/built_in.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rngscope/generators/engines/splitmix64.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngscope::HWY_NAMESPACE {

/// A plain loop, which the compiler vectorises for each target.
void splitmix_outputs(std::uint64_t state, std::uint64_t gamma, std::uint64_t* output,
                      std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) output[i] = mix64(state += gamma);
}

}  // namespace rngscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngscope::engines {
namespace {

HWY_EXPORT(splitmix_outputs);

}  // namespace

/// SplitMix64: a counter that steps by an odd constant, mixed by a bijection. Period 2^64, in which
/// no output repeats. Known answers: OpenJDK's SplittableRandom.
struct SplitMix64 {
  std::uint64_t state, gamma;

  [[nodiscard]] static Range range() { return Range::of_bits(64); }
  std::uint64_t next() { return mix64(state += gamma); }
  void fill(std::span<std::uint64_t> values) {
    HWY_DYNAMIC_DISPATCH(splitmix_outputs)(state, gamma, values.data(), values.size());
    state += values.size() * gamma;
  }
  [[nodiscard]] static ExactAlgebra algebra() { return {CounterAlgebra{64}}; }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(64, true); }
  [[nodiscard]] std::uint64_t prepare_jump(const BigInt& distance) const {
    return distance.get_ui() * gamma;
  }
  void jump(std::uint64_t offset) { state += offset; }
};

std::unique_ptr<Generator> make_splitmix64(const Spec& spec, Seeding& seeding) {
  const std::uint64_t gamma = spec.integer_or("gamma", kGoldenGamma);
  if (gamma % 2 == 0) refuse("{} must be odd, or the period is short", spec.label("gamma"));
  return built_in(SplitMix64{seeding.words({kMaxUInt64})[0], gamma}, seeding);
}

}  // namespace rngscope::engines
#endif
