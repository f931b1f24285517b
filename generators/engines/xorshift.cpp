#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/linear_engine.hpp"

namespace rngscope::engines {
namespace {

/// Xorshift (Marsaglia, 2003) on words of any width. With one word: x ^= x << a, x ^= x >> b,
/// x ^= x << c. With more, the oldest takes shifts a and b, and the newest is added after shift c,
/// to the right.
/// If `IsMirrored`, its one word is shifted right, left and right.
template <std::size_t Room, bool IsMirrored = false>
struct Xorshift {
  int width;
  std::size_t count;
  unsigned a, b, c;
  std::uint64_t mask = low_mask(width);
  std::array<std::uint64_t, Room> s{};  ///< Oldest first.

  [[nodiscard]] std::size_t size() const { return Room <= 4 ? Room : count; }
  [[nodiscard]] int bits() const { return width; }
  [[nodiscard]] Gf2State masks() const { return Gf2State(size(), mask); }
  void load(std::span<const std::uint64_t> words) { std::copy_n(words.begin(), size(), s.begin()); }
  void store(std::span<std::uint64_t> words) const {
    std::copy_n(s.begin(), size(), words.begin());
  }

  std::uint64_t step() {
    if constexpr (IsMirrored) {
      std::uint64_t y = s[0] ^ s[0] >> a;
      y = (y ^ y << b) & mask;
      return s[0] = y ^ y >> c;
    }
    std::uint64_t x = (s[0] ^ s[0] << a) & mask;
    x ^= x >> b;
    if constexpr (Room == 1) return s[0] = (x ^ x << c) & mask;
    const std::uint64_t newest = s[size() - 1];
    for (std::size_t i = 1; i < size(); ++i) s[i - 1] = s[i];
    return s[size() - 1] = x ^ newest ^ newest >> c;
  }
};

}  // namespace

std::unique_ptr<Generator> make_xorshift(const Spec& spec, Seeding& seeding) {
  constexpr std::size_t kMaxWords = 16;
  const auto w = static_cast<int>(spec.integer_or("w", 32, 2, 64));
  const std::size_t n = spec.integer_or("words", 1, 1, kMaxWords);
  const auto shift = [&](std::string_view key) {
    return static_cast<unsigned>(spec.integer(key, 1, w - 1));
  };
  const unsigned a = shift("a");
  const unsigned b = shift("b");
  const unsigned c = shift("c");
  if (spec.choice<bool>("first", {{"left", false}, {"right", true}})) {
    if (n > 1) refuse("{}: first=right is for one word; leave out words", spec.name());
    return linear_generator(Xorshift<1, true>{w, n, a, b, c}, seeding);
  }
  if (n == 1) return linear_generator(Xorshift<1>{w, n, a, b, c}, seeding);
  if (n == 2) return linear_generator(Xorshift<2>{w, n, a, b, c}, seeding);
  if (n == 4) return linear_generator(Xorshift<4>{w, n, a, b, c}, seeding);
  return linear_generator(Xorshift<kMaxWords>{w, n, a, b, c}, seeding);
}

/// xorshift128+ (Vigna), with shifts 23, 18 and 5: the sum of the two words before the step.
/// Its lowest bit is linear.
struct Xorshift128Plus : WordState<std::uint64_t, 2> {
  [[nodiscard]] std::uint64_t scrambled() const { return s[0] + s[1]; }
  std::uint64_t step() {
    const std::uint64_t x = s[0] ^ s[0] << 23;
    s = {s[1], x ^ x >> 18 ^ s[1] ^ s[1] >> 5};
    return s[1];
  }
};

std::unique_ptr<Generator> make_xorshift128_plus(const Spec& /*spec*/, Seeding& seeding) {
  return linear_generator(Xorshift128Plus{}, seeding);
}

}  // namespace rngscope::engines
