#include <array>

#include "rngscope/generators/engines/big_parameters.hpp"
#include "rngscope/generators/engines/built_in.hpp"
#include "rngscope/generators/engines/word_modulus.hpp"

namespace rngscope::engines {
namespace {

/// One step modulo 2^e, for a Word of e bits or more.
template <class Word>
struct MaskedStep {
  using State = Word;
  Word multiplier, increment, mask;
  std::size_t dropped_bits;

  MaskedStep(const AffineMap& map, const BigInt& modulus)
      : multiplier{load(map.multiplier)},
        increment{load(map.increment)},
        mask{load(modulus - 1)},
        dropped_bits{LeadingWord{modulus}.dropped_bits()} {}
  static Word load(const BigInt& value) { return static_cast<Word>(to_uint128(value)); }
  void advance(Word& x) const { x = (multiplier * x + increment) & mask; }
  [[nodiscard]] std::uint64_t output(Word x) const {
    return static_cast<std::uint64_t>(sizeof(Word) > 8 ? x >> dropped_bits : x);
  }
};

/// One step modulo any m below 2^64.
struct WordStep {
  using State = std::uint64_t;
  WordModulus modulus;
  WordModulus::Factor multiplier;
  std::uint64_t increment;

  WordStep(const AffineMap& map, const BigInt& m)
      : modulus{m.get_ui()},
        multiplier{modulus.factor(map.multiplier.get_ui())},
        increment{map.increment.get_ui()} {}
  static State load(const BigInt& value) { return value.get_ui(); }
  void advance(State& x) const { x = modulus.add(modulus.multiply(multiplier, x), increment); }
  [[nodiscard]] static std::uint64_t output(State x) { return x; }
};

/// One step modulo any m.
struct BigStep {
  using State = BigInt;
  AffineMap map;
  BigInt modulus;
  LeadingWord leading{modulus};

  static State load(const BigInt& value) { return value; }
  void advance(State& x) const {
    x *= map.multiplier;
    x += map.increment;
    x %= modulus;
  }
  [[nodiscard]] std::uint64_t output(const State& x) const { return leading.of(x); }
};

/// x <- a x + c mod m. The output is x after the step, or its top 64 bits if it has more.
/// Known answers: MINSTD in the C++ standard ([rand.predef]), and drand48 in glibc.
template <class Step>
class Lcg {
 public:
  explicit Lcg(const LcgAlgebra& lcg)
      : modulus_{lcg.modulus},
        map_{lcg.step},
        step_{map_, modulus_},
        leap_{iterate(map_, kLanes, modulus_), modulus_},
        state_{Step::load(lcg.state)} {}

  [[nodiscard]] Range range() const {
    const LeadingWord leading{modulus_};
    const bool avoids_zero = map_.increment == 0 && leading.dropped_bits() == 0 &&
                             !is_power_of_two(modulus_) && gcd(map_.multiplier, modulus_) == 1;
    return {avoids_zero ? 1U : 0U, leading.max()};
  }

  /// Lanes that each leap kLanes steps hide the latency of the multiplication.
  template <class Word>
  void fill(std::span<Word> values) {
    std::size_t i = 0;
    std::array<State, kLanes> lanes{};
    for (; i < std::min(kLanes, values.size()); ++i) {
      step_.advance(state_);
      lanes[i] = state_;
      values[i] = static_cast<Word>(step_.output(state_));
    }
    if (i < kLanes) return;
    const Step leap = leap_;
    for (; i + kLanes <= values.size(); i += kLanes) {
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        leap.advance(lanes[lane]);
        values[i + lane] = static_cast<Word>(leap.output(lanes[lane]));
      }
    }
    state_ = lanes.back();
    for (; i < values.size(); ++i) {
      step_.advance(state_);
      values[i] = static_cast<Word>(step_.output(state_));
    }
  }

  [[nodiscard]] ExactAlgebra algebra() const {
    if constexpr (std::is_same_v<State, BigInt>) {
      return {LcgAlgebra{modulus_, map_, state_}};
    } else {
      return {LcgAlgebra{modulus_, map_, to_big(state_)}};
    }
  }

  [[nodiscard]] StreamPlan stream_plan() const {
    auto bits = static_cast<unsigned>(bit_length(modulus_) - 1);
    if (is_power_of_two(modulus_) && map_.increment == 0) bits -= std::min(bits, 2U);
    return StreamPlan::for_period(bits, is_power_of_two(modulus_));
  }
  [[nodiscard]] Step prepare_jump(const BigInt& distance) const {
    return {iterate(map_, distance, modulus_), modulus_};
  }
  void jump(const Step& step) { step.advance(state_); }

 private:
  using State = typename Step::State;
  static constexpr std::size_t kLanes = 4;

  BigInt modulus_;
  AffineMap map_;
  Step step_;
  Step leap_;
  State state_;
};

}  // namespace

std::unique_ptr<Generator> make_lcg(const Spec& spec, Seeding& seeding) {
  const BigInt m = big_parameter(spec, "m", 2, power_of_two(kMaxModulusBits));
  const BigInt a = big_parameter(spec, "a", 1, m - 1);
  const BigInt c = spec.has("c") ? big_parameter(spec, "c", 0, m - 1) : 0;
  const auto allows = [&](std::span<const BigInt> x) {
    return (a * x[0] + c) % m != x[0] && (c != 0 || gcd(x[0], m) == 1);
  };
  const auto state = seeding.integers(
      {m - 1}, {allows, c == 0 ? "x must be coprime to m, and a x must differ from x"
                               : "a x + c must differ from x"});
  const LcgAlgebra lcg{m, {a, c}, state[0]};
  const std::size_t bits = bit_length(m - 1);
  if (is_power_of_two(m) && bits <= 64) {
    return built_in(Lcg<MaskedStep<std::uint64_t>>{lcg}, seeding);
  }
  if (is_power_of_two(m) && bits <= 128) return built_in(Lcg<MaskedStep<UInt128>>{lcg}, seeding);
  if (bits <= 64) return built_in(Lcg<WordStep>{lcg}, seeding);
  return built_in(Lcg<BigStep>{lcg}, seeding);
}

}  // namespace rngscope::engines
