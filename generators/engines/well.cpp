#include "rngscope/generators/engines/linear_engine.hpp"

// WELL (Panneton, L'Ecuyer and Matsumoto, 2006): maximally equidistributed, with period 2^k - 1
// for k bits of state. Known answers: SSJ's WELL512 and WELL1024.
namespace rngscope::engines {
namespace {

constexpr std::uint32_t mix_left(std::uint32_t x, int shift) { return x ^ x << shift; }
constexpr std::uint32_t mix_right(std::uint32_t x, int shift) { return x ^ x >> shift; }

/// N words in a ring, the newest first.
template <std::size_t N>
struct WellRing : WordState<std::uint32_t, N> {
  std::size_t newest = 0;

  std::uint32_t& v(std::size_t i) { return this->s[(newest + i) % N]; }
  /// Replaces the newest word, and puts a new one before it in place of the oldest.
  std::uint32_t push(std::uint32_t second, std::uint32_t first) {
    v(0) = second;
    newest = (newest + N - 1) % N;
    return v(0) = first;
  }
  void load(std::span<const std::uint64_t> words) {
    WordState<std::uint32_t, N>::load(words);
    newest = 0;
  }
  void store(std::span<std::uint64_t> words) const {
    for (std::size_t i = 0; i < N; ++i) words[i] = this->s[(newest + i) % N];
  }
};

}  // namespace

struct Well512a : WellRing<16> {
  std::uint32_t step() {
    const std::uint32_t z1 = mix_left(v(0), 16) ^ mix_left(v(13), 15);
    const std::uint32_t z2 = mix_right(v(9), 11);
    const std::uint32_t z3 = z1 ^ z2;
    return push(z3, mix_left(v(15), 2) ^ mix_left(z1, 18) ^ z2 << 28 ^ z3 ^ (z3 << 5 & 0xda442d24));
  }
};

std::unique_ptr<Generator> make_well512a(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Well512a{}, seeding);
}

struct Well1024a : WellRing<32> {
  std::uint32_t step() {
    const std::uint32_t z1 = v(0) ^ mix_right(v(3), 8);
    const std::uint32_t z2 = mix_left(v(24), 19) ^ mix_left(v(10), 14);
    return push(z1 ^ z2, mix_left(v(31), 11) ^ mix_left(z1, 7) ^ mix_left(z2, 13));
  }
};

std::unique_ptr<Generator> make_well1024a(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Well1024a{}, seeding);
}

}  // namespace rngscope::engines
