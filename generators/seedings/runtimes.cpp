// The seedings of language runtimes. Each is checked against the runtime itself, but MSVC's.

#include <algorithm>
#include <array>

#include "rngscope/generators/engines/algebra.hpp"
#include "rngscope/generators/seedings/seedings.hpp"

namespace rngscope::seedings {
namespace {

constexpr std::int32_t kPrime = 2147483647;

/// The finaliser of MurmurHash3.
std::uint64_t murmur(std::uint64_t h) {
  h = (h ^ h >> 33) * 0xff51afd7ed558ccd;
  h = (h ^ h >> 33) * 0xc4ceb9fe1a85ec53;
  return h ^ h >> 33;
}

constexpr std::size_t kGoLag = 607;
constexpr std::size_t kGoShortLag = 273;
using GoWords = std::array<std::uint64_t, kGoLag>;

/// Three outputs of MINSTD in each word, `shift` bits apart. Go fills its ring against the order
/// of age; these are oldest first.
GoWords go_minstd_words(std::uint64_t x, int shift) {
  const auto next = [&x] { return x = x * 48271 % kPrime; };
  for (int i = 0; i < 20; ++i) next();
  GoWords words{};
  for (std::size_t i = 0; i < kGoLag; ++i) {
    std::uint64_t& word = words[(2 * kGoLag - kGoShortLag - 1 - i) % kGoLag];
    for (int part = 0; part < 3; ++part) word = word << shift ^ next();
  }
  return words;
}

/// The table that Go mixes into every state: its ring after 7.8e12 steps from seed 1.
GoWords go_cooked_words() {
  constexpr std::uint64_t kSteps = 7'800'000'000'000;
  const ModularRecurrence recurrence = LaggedAlgebra{kGoShortLag, kGoLag, 64}.recurrence();
  const GoWords start = go_minstd_words(1, 10);
  const std::vector<BigInt> later =
      recurrence.jump({start.begin(), start.end()}, recurrence.weights(BigInt{kSteps}));
  GoWords words{};
  for (std::size_t i = 0; i < kGoLag; ++i) words[(i + kSteps) % kGoLag] = later[i].get_ui();
  return words;
}

}  // namespace

State of_srand48(const Spec& /*spec*/, std::uint64_t seed) {
  return {UInt128{seed} << 16 | 0x330e};
}
State of_msvc(const Spec& /*spec*/, std::uint64_t seed) { return {seed}; }
State of_java(const Spec& /*spec*/, std::uint64_t seed) { return {seed ^ 0x5deece66d}; }
State of_v8(const Spec& /*spec*/, std::uint64_t seed) { return {murmur(seed), murmur(~seed)}; }

/// 31 words of the first MINSTD, from a signed seed, and 310 steps that are discarded.
State of_glibc(const Spec& /*spec*/, std::uint64_t seed) {
  std::array<std::uint32_t, 344> x{static_cast<std::uint32_t>(seed)};
  x[0] = std::max(x[0], 1U);
  for (std::size_t i = 1; i < 31; ++i) {
    const std::int64_t product = std::int64_t{16807} * static_cast<std::int32_t>(x[i - 1]) % kPrime;
    x[i] = static_cast<std::uint32_t>(product < 0 ? product + kPrime : product);
  }
  for (std::size_t i = 31; i < x.size(); ++i) x[i] = x[i - 31] + (i < 34 ? 0 : x[i - 3]);
  return {x.end() - 31, x.end()};
}

/// Knuth's seeding of the subtractive generator, in 32-bit arithmetic that wraps.
State of_dotnet(const Spec& /*spec*/, std::uint64_t seed) {
  const auto minus = [](std::int64_t a, std::int64_t b) {
    const auto difference = static_cast<std::int32_t>(a - b);
    return difference < 0 ? difference + kPrime : difference;
  };
  const std::int64_t size = std::abs(std::int64_t{static_cast<std::int32_t>(seed)});
  std::array<std::int32_t, 56> table{};
  std::int32_t older = table[55] = 161803398 - std::min<std::int64_t>(size, kPrime);
  std::int32_t newer = 1;
  for (std::size_t i = 1; i < 55; ++i) {
    table[21 * i % 55] = newer;
    older = std::exchange(newer, minus(older, newer));
  }
  for (int round = 0; round < 4; ++round) {
    for (std::size_t i = 1; i <= 55; ++i) table[i] = minus(table[i], table[1 + (i + 30) % 55]);
  }
  State state(55);
  for (std::size_t i = 0; i < 55; ++i) state[i] = (std::int64_t{table[i + 1]} + kPrime) % kPrime;
  return state;
}

State of_go(const Spec& /*spec*/, std::uint64_t seed) {
  static const GoWords cooked = go_cooked_words();
  const std::int64_t residue = (static_cast<std::int64_t>(seed) % kPrime + kPrime) % kPrime;
  const GoWords words = go_minstd_words(residue == 0 ? 89482311 : residue, 20);
  State state(kGoLag);
  std::ranges::transform(words, cooked, state.begin(), std::bit_xor{});
  return state;
}

/// The Mersenne Twister's init_by_array, on the seed's 32-bit digits.
State of_python(const Spec& spec, std::uint64_t seed) {
  State x = of_mt19937(spec, 19650218);
  std::size_t i = 1;
  const auto mix = [&](std::uint32_t multiplier, std::uint64_t addend) {
    const auto previous = static_cast<std::uint32_t>(x[i - 1]);
    x[i] = static_cast<std::uint32_t>((x[i] ^ (previous ^ previous >> 30) * multiplier) + addend);
    if (++i < x.size()) return;
    x[0] = x.back();
    i = 1;
  };
  const std::size_t digits = seed >> 32 == 0 ? 1 : 2;
  for (std::size_t k = 0; k < x.size(); ++k) mix(1664525, (seed >> 32 * (k % digits)) + k % digits);
  for (std::size_t k = 1; k < x.size(); ++k) mix(1566083941, -i);
  x[0] = 0x80000000;
  return x;
}

}  // namespace rngscope::seedings
