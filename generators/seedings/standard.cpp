// The seedings of the C++ standard ([rand.eng]) and of the generators' authors.

#include <algorithm>
#include <random>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/engines/sfc64.hpp"
#include "rngscope/generators/engines/twister.hpp"
#include "rngscope/generators/seedings/seedings.hpp"

namespace rngscope::seedings {
namespace {

BigInt big_value(const Spec& spec, std::string_view key) {
  const BigInt value = spec.has(key) ? parse_big_integer(spec.text(key), spec.label(key)) : 0;
  return abs(value);
}

template <class Form>
State twister_state(std::uint64_t seed) {
  using Word = typename Form::Word;
  State state(Form::kWords);
  auto x = static_cast<Word>(seed);
  for (Word i = 0; i < Form::kWords; ++i) {
    state[i] = x;
    x = static_cast<Word>(Form::Standard::initialization_multiplier) *
            (x ^ x >> (Form::kBits - 2)) +
        i + 1;
  }
  return state;
}

State split_words(std::uint64_t seed, std::size_t count) {
  State state(count);
  for (UInt128& word : state) word = mix64(seed += kGoldenGamma);
  return state;
}

UInt128 pcg_increment(const Spec& spec, UInt128 usual) {
  return spec.has("stream") ? 2 * to_uint128(big_value(spec, "stream")) + 1 : usual;
}

constexpr UInt128 kPcg64Increment = UInt128{0x5851f42d4c957f2d} << 64 | 0x14057b7ef767814f;

}  // namespace

State of_standard_lcg(const Spec& spec, std::uint64_t seed) {
  const BigInt m = std::max<BigInt>(big_value(spec, "m"), 1);
  const UInt128 x = to_uint128(BigInt{seed} % m);
  return {x == 0 && big_value(spec, "c") == 0 ? 1 : x};
}

State of_standard_swb(const Spec& spec, std::uint64_t seed) {
  const UInt128 base = std::max<UInt128>(to_uint128(big_value(spec, "b")), 1);
  std::linear_congruential_engine<std::uint64_t, 40014, 0, 2147483563> digits{
      seed == 0 ? std::ranlux24_base::default_seed : seed};
  State state(spec.integer("k", 2, 1 << 16));
  for (UInt128& digit : state) {
    digit = digits();
    if (base >> 32 > 1) digit += UInt128{digits()} << 32;
    digit %= base;
  }
  state.push_back(state.back() == 0 ? 1 : 0);
  return state;
}

State of_mt19937(const Spec& /*spec*/, std::uint64_t seed) {
  return twister_state<Twister32>(seed);
}
State of_mt19937_wide(const Spec& /*spec*/, std::uint64_t seed) {
  return twister_state<Twister64>(seed);
}

State of_mrg32k3a(const Spec& /*spec*/, std::uint64_t seed) {
  const UInt128 first = seed % 4294967087;
  const UInt128 second = seed % 4294944443;
  return {first, first, first, second, second, second};
}

State of_tausworthe(const Spec& spec, std::uint64_t seed) {
  const std::size_t words = spec.has("k")              ? split(spec.text("k"), '/').size()
                            : spec.name() == "taus88"  ? 3
                            : spec.name() == "lfsr113" ? 4
                                                       : 5;
  return State(words, seed);
}

State of_xorshift(const Spec& spec, std::uint64_t seed) {
  if (spec.integer_or("words", 1) != 1)
    refuse("{}: the reference code for several words takes no seed; give state=", spec.name());
  return {seed};
}

State as_state(const Spec& /*spec*/, std::uint64_t seed) { return {seed}; }
State of_two_split_words(const Spec& /*spec*/, std::uint64_t seed) { return split_words(seed, 2); }
State of_four_split_words(const Spec& /*spec*/, std::uint64_t seed) { return split_words(seed, 4); }

State of_four_split_halves(const Spec& /*spec*/, std::uint64_t seed) {
  const State words = split_words(seed, 2);
  return {words[0], words[0] >> 32, words[1], words[1] >> 32};
}

State pcg_state(UInt128 seed, UInt128 increment, UInt128 multiplier) {
  return {(increment + seed) * multiplier + increment, increment};
}

State of_pcg32(const Spec& spec, std::uint64_t seed) {
  return pcg_state(seed, pcg_increment(spec, 1442695040888963407), 6364136223846793005);
}
State of_pcg64(const Spec& spec, std::uint64_t seed) {
  return pcg_state(seed, pcg_increment(spec, kPcg64Increment), kPcg64Multiplier);
}
State of_pcg64_dxsm(const Spec& spec, std::uint64_t seed) {
  return pcg_state(seed, pcg_increment(spec, kPcg64Increment), 0xda942042e4dd58b5);
}

State sfc64_state(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
  Sfc64 engine{a, b, c, 1};
  for (int step = 0; step < 12; ++step) engine.next();
  return {engine.a, engine.b, engine.c, engine.counter};
}

State of_sfc64(const Spec& /*spec*/, std::uint64_t seed) { return sfc64_state(seed, seed, seed); }
State of_philox4x32(const Spec& /*spec*/, std::uint64_t seed) {
  return {0, 0, 0, 0, seed, seed >> 32};
}
State of_philox4x64(const Spec& /*spec*/, std::uint64_t seed) { return {0, 0, 0, 0, seed, 0}; }

State of_chacha20(const Spec& /*spec*/, std::uint64_t seed) {
  State state{seed, seed >> 32};
  state.resize(12);
  return state;
}

}  // namespace rngscope::seedings
