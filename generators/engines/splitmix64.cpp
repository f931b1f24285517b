#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope::engines {

/// SplitMix64: a counter that steps by an odd constant, mixed by a bijection. Period 2^64, in which
/// no output repeats. Known answers: OpenJDK's SplittableRandom.
struct SplitMix64 {
  std::uint64_t state;

  [[nodiscard]] static Range range() { return Range::of_bits(64); }
  std::uint64_t next() { return mix64(state += kGoldenGamma); }
  [[nodiscard]] static ExactAlgebra algebra() { return {CounterAlgebra{64}}; }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(64, true); }
  [[nodiscard]] static std::uint64_t prepare_jump(const BigInt& distance) {
    return distance.get_ui() * kGoldenGamma;
  }
  void jump(std::uint64_t offset) { state += offset; }
};

std::unique_ptr<Generator> make_splitmix64(const Spec& /*spec*/, Seeding& seeding) {
  return built_in(SplitMix64{seeding.words({kMaxUInt64})[0]}, seeding);
}

}  // namespace rngscope::engines
