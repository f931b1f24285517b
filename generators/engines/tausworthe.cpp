#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/linear_engine.hpp"

namespace rngscope::engines {
namespace {

/// The bit sequence of the trinomial x^k + x^q + 1, read every s bits, with 0 < s <= k - q.
/// A word holds consecutive bits, the oldest at the top; its top k bits are the state.
struct Trinomial {
  unsigned k, q, s;

  template <class Word>
  [[nodiscard]] constexpr Word mask() const {
    return static_cast<Word>(~Word{0} << (8 * sizeof(Word) - k));
  }
  template <class Word>
  [[nodiscard]] constexpr Word step(Word z) const {
    return (z & mask<Word>()) << s ^ (z << q ^ z) >> (k - s);
  }
  /// Fills in the bits below the state, k - q more in each pass.
  template <class Word>
  [[nodiscard]] constexpr Word complete(Word z) const {
    for (unsigned known = k; known < 8 * sizeof(Word); known += k - q) {
      z = (z & mask<Word>()) | (z << q ^ z) >> k;
    }
    return z;
  }
};

/// Combined Tausworthe generator (L'Ecuyer, 1996 and 1999): the exclusive or of its components.
/// Known answers: GSL's taus and taus113, and SSJ's LFSR258.
/// `Parts` is an array of trinomials, with zeros after the last; as a constant, it folds in.
template <class Word, class Parts>
struct Tausworthe {
  static constexpr std::size_t kRoom = std::tuple_size_v<decltype(Parts::list)>;
  Parts parts;
  std::array<Word, kRoom> z{};

  [[nodiscard]] static int bits() { return 8 * sizeof(Word); }
  [[nodiscard]] Gf2State masks() const {
    Gf2State words;
    for (const Trinomial& part : parts.list) {
      if (part.k != 0) words.push_back(part.mask<Word>());
    }
    return words;
  }
  void load(std::span<const std::uint64_t> words) {
    for (std::size_t j = 0; j < std::min(kRoom, words.size()); ++j) {
      z[j] = parts.list[j].complete(static_cast<Word>(words[j]));
    }
  }
  void store(std::span<std::uint64_t> words) const {
    for (std::size_t j = 0; j < std::min(kRoom, words.size()); ++j) {
      words[j] = z[j] & parts.list[j].template mask<Word>();
    }
  }
  Word step() {
    Word sum = 0;
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kRoom; ++j) {
      if (parts.list[j].k == 0) break;
      sum ^= z[j] = parts.list[j].step(z[j]);
    }
    return sum;
  }
};

struct GivenParts {
  std::array<Trinomial, 8> list{};
};

template <class Word, class Parts>
std::unique_ptr<Generator> seeded_tausworthe(Parts parts, Seeding& seeding) {
  const Tausworthe<Word, Parts> recurrence{parts};
  const Gf2State masks = recurrence.masks();
  const auto allows = [&](std::span<const std::uint64_t> state) {
    return std::ranges::equal(state, masks, [](auto z, auto mask) { return (z & mask) != 0; });
  };
  const auto state = seeding.words(std::vector(masks.size(), low_mask(recurrence.bits())),
                                   {allows, "the top k bits of each word must not all be zero"});
  return built_in(LinearEngine{recurrence, state}, seeding);
}

}  // namespace

struct Taus88 {
  static constexpr std::array<Trinomial, 3> list{{{31, 13, 12}, {29, 2, 4}, {28, 3, 17}}};
};

std::unique_ptr<Generator> make_taus88(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_tausworthe<std::uint32_t>(Taus88{}, seeding);
}

struct Lfsr113 {
  static constexpr std::array<Trinomial, 4> list{
      {{31, 6, 18}, {29, 2, 2}, {28, 13, 7}, {25, 3, 13}}};
};

std::unique_ptr<Generator> make_lfsr113(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_tausworthe<std::uint32_t>(Lfsr113{}, seeding);
}

struct Lfsr258 {
  static constexpr std::array<Trinomial, 5> list{
      {{63, 1, 10}, {55, 24, 5}, {52, 3, 29}, {47, 5, 23}, {41, 3, 8}}};
};

std::unique_ptr<Generator> make_lfsr258(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_tausworthe<std::uint64_t>(Lfsr258{}, seeding);
}

std::unique_ptr<Generator> make_tausworthe(const Spec& spec, Seeding& seeding) {
  const auto k = spec.integers("k", 2, 64);
  const auto q = spec.integers("q", 1, 63);
  const auto s = spec.integers("s", 1, 63);
  GivenParts parts;
  if (q.size() != k.size() || s.size() != k.size() || k.size() > parts.list.size()) {
    refuse("{}: k, q and s must each list the same number of components, at most {}", spec.name(),
           parts.list.size());
  }
  const unsigned widest = std::ranges::max(k) > 32 ? 64 : 32;
  const auto w = spec.has("w") ? spec.choice<unsigned>("w", {{"32", 32}, {"64", 64}}) : widest;
  if (w < widest) refuse("{}: k is above the word size; use w=64", spec.name());
  for (std::size_t j = 0; j < k.size(); ++j) {
    if (q[j] + s[j] > k[j]) {
      refuse("{}: component {} has k={}, q={}, s={}; it needs q + s <= k", spec.name(), j + 1, k[j],
             q[j], s[j]);
    }
    parts.list[j] = {static_cast<unsigned>(k[j]), static_cast<unsigned>(q[j]),
                     static_cast<unsigned>(s[j])};
  }
  if (w == 32) return seeded_tausworthe<std::uint32_t>(parts, seeding);
  return seeded_tausworthe<std::uint64_t>(parts, seeding);
}

}  // namespace rngscope::engines
