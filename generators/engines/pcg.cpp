#include <bit>

#include "rngscope/generators/engines/built_in.hpp"

// PCG (O'Neill, 2014): a full-period LCG modulo 2^64 or 2^128 behind a permutation.
// Known answers: pcg-cpp, and NumPy's PCG64 and PCG64DXSM.
namespace rngscope::engines {
namespace {

struct XshRr {
  using State = std::uint64_t;
  static constexpr State kMultiplier = 6364136223846793005;
  static std::uint64_t output(State before, State /*after*/) {
    return std::rotr(static_cast<std::uint32_t>((before >> 18 ^ before) >> 27),
                     static_cast<int>(before >> 59));
  }
};

struct XslRr {
  using State = UInt128;
  static constexpr State kMultiplier = UInt128{0x2360ed051fc65da4} << 64 | 0x4385df649fccf645;
  static std::uint64_t output(State /*before*/, State after) {
    return std::rotr(static_cast<std::uint64_t>(after >> 64 ^ after),
                     static_cast<int>(after >> 122));
  }
};

struct Dxsm {
  using State = UInt128;
  static constexpr State kMultiplier = 0xda942042e4dd58b5;
  static std::uint64_t output(State before, State /*after*/) {
    auto high = static_cast<std::uint64_t>(before >> 64);
    high = (high ^ high >> 32) * static_cast<std::uint64_t>(kMultiplier);
    return (high ^ high >> 48) * (static_cast<std::uint64_t>(before) | 1);
  }
};

template <class Variant>
struct Pcg {
  using State = typename Variant::State;
  static constexpr unsigned kStateBits = 8 * sizeof(State);
  State state;
  State increment;

  [[nodiscard]] static Range range() { return Range::of_bits(kStateBits / 2); }
  std::uint64_t next() {
    const State before = state;
    state = state * Variant::kMultiplier + increment;
    return Variant::output(before, state);
  }

  [[nodiscard]] AffineMap step() const { return {to_big(Variant::kMultiplier), to_big(increment)}; }
  [[nodiscard]] ExactAlgebra algebra() const {
    return {LcgAlgebra{power_of_two(kStateBits), step(), to_big(state)}, true};
  }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(kStateBits, true); }
  [[nodiscard]] std::pair<State, State> prepare_jump(const BigInt& distance) const {
    const AffineMap map = iterate(step(), distance, power_of_two(kStateBits));
    return {static_cast<State>(to_uint128(map.multiplier)),
            static_cast<State>(to_uint128(map.increment))};
  }
  void jump(const std::pair<State, State>& map) { state = state * map.first + map.second; }
};

template <class Variant>
std::unique_ptr<Generator> seeded_pcg(Seeding& seeding) {
  using State = typename Variant::State;
  const BigInt max = to_big(static_cast<State>(~State{0}));
  const auto s = seeding.integers(
      {max, max}, {[](std::span<const BigInt> state) { return state[1].get_ui() % 2 == 1; },
                   "the increment must be odd"});
  return built_in(
      Pcg<Variant>{static_cast<State>(to_uint128(s[0])), static_cast<State>(to_uint128(s[1]))},
      seeding);
}

}  // namespace

std::unique_ptr<Generator> make_pcg32(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_pcg<XshRr>(seeding);
}

std::unique_ptr<Generator> make_pcg64(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_pcg<XslRr>(seeding);
}

std::unique_ptr<Generator> make_pcg64_dxsm(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_pcg<Dxsm>(seeding);
}

}  // namespace rngscope::engines
