// NumPy's bit generators take their states from SeedSequence(seed), after O'Neill's seed_seq_fe.

#include <array>

#include "rngscope/generators/engines/twister.hpp"
#include "rngscope/generators/seedings/seedings.hpp"

namespace rngscope::seedings {
namespace {

/// A hash whose multiplier changes at every call.
struct MovingHash {
  std::uint32_t multiplier;
  std::uint32_t step;

  std::uint32_t operator()(std::uint32_t value) {
    value ^= multiplier;
    value *= multiplier *= step;
    return value ^ value >> 16;
  }
};

class SeedSequence {
 public:
  explicit SeedSequence(std::uint64_t seed)
      : pool_{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32)} {
    MovingHash hash{0x43b0d7e5, 0x931e8875};
    for (std::uint32_t& word : pool_) word = hash(word);
    for (const std::uint32_t& from : pool_) {
      for (std::uint32_t& to : pool_) {
        if (&to == &from) continue;
        to = 0xca01f9dd * to - 0x4973f715 * hash(from);
        to ^= to >> 16;
      }
    }
  }

  std::uint32_t next32() { return output_(pool_[taken_++ % pool_.size()]); }
  std::uint64_t next64() {
    const std::uint64_t low = next32();
    return std::uint64_t{next32()} << 32 | low;
  }
  UInt128 next128() {
    const UInt128 high = next64();
    return high << 64 | next64();
  }

 private:
  std::array<std::uint32_t, 4> pool_;
  MovingHash output_{0x8b51f9dd, 0x58f38ded};
  std::size_t taken_ = 0;
};

}  // namespace

/// Its first output is the last of these words, so the state is that of one step earlier.
State of_numpy_mt19937(const Spec& /*spec*/, std::uint64_t seed) {
  SeedSequence sequence{seed};
  std::array<std::uint32_t, Twister32::kWords + 1> x{};
  for (std::size_t i = 1; i < x.size(); ++i) x[i] = sequence.next32();
  x[1] = 0x80000000;
  Twister32::untwist(x.data());
  return {x.begin(), x.end() - 1};
}

State of_numpy_pcg64(const Spec& /*spec*/, std::uint64_t seed) {
  SeedSequence sequence{seed};
  const UInt128 start = sequence.next128();
  return pcg_state(start, 2 * sequence.next128() + 1, kPcg64Multiplier);
}

State of_numpy_sfc64(const Spec& /*spec*/, std::uint64_t seed) {
  SeedSequence sequence{seed};
  const std::array words{sequence.next64(), sequence.next64(), sequence.next64()};
  return sfc64_state(words[0], words[1], words[2]);
}

/// NumPy raises the counter before each block.
State of_numpy_philox(const Spec& /*spec*/, std::uint64_t seed) {
  SeedSequence sequence{seed};
  return {1, 0, 0, 0, sequence.next64(), sequence.next64()};
}

}  // namespace rngscope::seedings
