#include "rngscope/generators/engines/linear_engine.hpp"

// The linear engines of Blackman and Vigna, and their scramblers. An engine's own output is s[0].
// Known answers: OpenJDK's jdk.random and the rand_xoshiro crate.
namespace rngscope::engines {
namespace {

int shift(const Spec& spec, std::string_view key, int fallback) {
  return static_cast<int>(spec.integer_or(key, fallback, 1, 63));
}

struct Xoroshiro128 : WordState<std::uint64_t, 2> {
  std::uint64_t advance(int a, int b, int c) {
    const std::uint64_t first = s[0];
    const std::uint64_t sum = s[0] ^ s[1];
    s = {std::rotl(first, a) ^ sum ^ sum << b, std::rotl(sum, c)};
    return first;
  }
};

struct Xoshiro256 : WordState<std::uint64_t, 4> {
  std::uint64_t advance(int a, int b) {
    const std::uint64_t first = s[0];
    const std::uint64_t even = s[0] ^ s[2];
    const std::uint64_t odd = s[1] ^ s[3];
    s = {first ^ odd, s[1] ^ even, even ^ s[1] << a, std::rotl(odd, b)};
    return first;
  }
};

struct Xoshiro256Standard : Xoshiro256 {
  std::uint64_t step() { return advance(17, 45); }
};

}  // namespace

struct Xoroshiro128Engine : Xoroshiro128 {
  int a, b, c;
  std::uint64_t step() { return advance(a, b, c); }
};

std::unique_ptr<Generator> make_xoroshiro128_engine(const Spec& spec, Seeding& seeding) {
  return linear_generator(
      Xoroshiro128Engine{{}, shift(spec, "a", 24), shift(spec, "b", 16), shift(spec, "c", 37)},
      seeding);
}

struct Xoroshiro128Plus : Xoroshiro128 {
  std::uint64_t step() { return advance(24, 16, 37); }
  [[nodiscard]] std::uint64_t scrambled() const { return s[0] + s[1]; }
};

std::unique_ptr<Generator> make_xoroshiro128_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoroshiro128Plus{}, seeding);
}

struct Xoroshiro128PlusPlus : Xoroshiro128 {
  std::uint64_t step() { return advance(49, 21, 28); }
  [[nodiscard]] std::uint64_t scrambled() const { return std::rotl(s[0] + s[1], 17) + s[0]; }
};

std::unique_ptr<Generator> make_xoroshiro128_plus_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoroshiro128PlusPlus{}, seeding);
}

struct Xoroshiro128StarStar : Xoroshiro128 {
  std::uint64_t step() { return advance(24, 16, 37); }
  [[nodiscard]] std::uint64_t scrambled() const { return std::rotl(s[0] * 5, 7) * 9; }
};

std::unique_ptr<Generator> make_xoroshiro128_star_star(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoroshiro128StarStar{}, seeding);
}

struct Xoshiro256Engine : Xoshiro256 {
  int a, b;
  std::uint64_t step() { return advance(a, b); }
};

std::unique_ptr<Generator> make_xoshiro256_engine(const Spec& spec, Seeding& seeding) {
  return linear_generator(Xoshiro256Engine{{}, shift(spec, "a", 17), shift(spec, "b", 45)},
                          seeding);
}

struct Xoshiro256Plus : Xoshiro256Standard {
  [[nodiscard]] std::uint64_t scrambled() const { return s[0] + s[3]; }
};

std::unique_ptr<Generator> make_xoshiro256_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoshiro256Plus{}, seeding);
}

struct Xoshiro256PlusPlus : Xoshiro256Standard {
  [[nodiscard]] std::uint64_t scrambled() const { return std::rotl(s[0] + s[3], 23) + s[0]; }
};

std::unique_ptr<Generator> make_xoshiro256_plus_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoshiro256PlusPlus{}, seeding);
}

struct Xoshiro256StarStar : Xoshiro256Standard {
  [[nodiscard]] std::uint64_t scrambled() const { return std::rotl(s[1] * 5, 7) * 9; }
};

std::unique_ptr<Generator> make_xoshiro256_star_star(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xoshiro256StarStar{}, seeding);
}

}  // namespace rngscope::engines
