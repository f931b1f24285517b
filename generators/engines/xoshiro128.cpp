#include "rngscope/generators/engines/linear_engine.hpp"

namespace rngscope::engines {

/// xoshiro128 (Blackman and Vigna), for 32-bit words: period 2^128 - 1.
/// Known answers: the authors' C code.
struct Xoshiro128 : WordState<std::uint32_t, 4> {
  std::uint32_t step() {
    const std::uint32_t first = s[0];
    const std::uint32_t even = s[0] ^ s[2];
    const std::uint32_t odd = s[1] ^ s[3];
    s = {first ^ odd, s[1] ^ even, even ^ s[1] << 9, std::rotl(odd, 11)};
    return first;
  }
};

struct Xoshiro128PlusPlus : Xoshiro128 {
  [[nodiscard]] std::uint32_t scrambled() const { return std::rotl(s[0] + s[3], 7) + s[0]; }
};

std::unique_ptr<Generator> make_xoshiro128_plus_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoshiro128PlusPlus{}, seeding);
}

struct Xoshiro128StarStar : Xoshiro128 {
  [[nodiscard]] std::uint32_t scrambled() const { return std::rotl(s[1] * 5, 7) * 9; }
};

std::unique_ptr<Generator> make_xoshiro128_star_star(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoshiro128StarStar{}, seeding);
}

}  // namespace rngscope::engines
