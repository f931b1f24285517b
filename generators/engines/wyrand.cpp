#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope::engines {

/// wyrand (Wang Yi): a counter x, and the XOR of the halves of x times (x xor a constant). Period
/// 2^64. Known answers: wyhash.h.
struct Wyrand {
  std::uint64_t increment, mask, state = 0;

  [[nodiscard]] static Range range() { return Range::of_bits(64); }
  std::uint64_t next() {
    state += increment;
    const UInt128 product = UInt128{state} * (state ^ mask);
    return static_cast<std::uint64_t>(product >> 64 ^ product);
  }
  [[nodiscard]] static ExactAlgebra algebra() { return {CounterAlgebra{64}}; }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(64, true); }
  [[nodiscard]] std::uint64_t prepare_jump(const BigInt& distance) const {
    return distance.get_ui() * increment;
  }
  void jump(std::uint64_t offset) { state += offset; }
};

std::unique_ptr<Generator> make_wyrand(const Spec& spec, Seeding& seeding) {
  auto engine = spec.choice<Wyrand>("version", {{"4.1", {0xa0761d6478bd642f, 0xe7037ed1a0b428db}},
                                                {"4.2", {0x2d358dccaa6c78a5, 0x8bb84b93962eacc9}}});
  engine.state = seeding.words({kMaxUInt64})[0];
  return built_in(engine, seeding);
}

}  // namespace rngscope::engines
