#include "rngscope/generators/engines/built_in.hpp"
#include "rngscope/generators/engines/sliding_window.hpp"
#include "rngscope/generators/engines/twister.hpp"

namespace rngscope::engines {
namespace {

/// Mersenne Twister, which as a standard engine can neither jump nor fill a block. Period
/// 2^19937 - 1; every output bit is linear. Known answers: the C++ standard ([rand.predef]).
template <class Form>
class MersenneTwister {
 public:
  using Word = typename Form::Word;
  using Constants = typename Form::Standard;
  static constexpr int kBits = Form::kBits;
  static constexpr std::size_t kWords = Form::kWords;
  static constexpr Word kLowerMask = Form::kLowerMask;

  explicit MersenneTwister(const Gf2State& state) : window_{state} {}

  [[nodiscard]] static Range range() { return Range::of_bits(kBits); }

  template <class Output>
  void fill(std::span<Output> values) {
    fill_from_blocks(
        values,
        [this](std::size_t most) {
          const auto block = window_.extend(most);
          Word* x = block.data() - kWords;
          for (std::size_t i = 0; i < block.size(); ++i) x[i + kWords] = Form::twist(x + i);
          return block;
        },
        [](Word x) { return Form::temper(x); });
  }

  [[nodiscard]] ExactAlgebra algebra() const { return {LinearAlgebra{map(), state()}}; }

  [[nodiscard]] static StreamPlan stream_plan() { return StreamPlan::for_period(19936); }
  [[nodiscard]] static Gf2Polynomial prepare_jump(const BigInt& distance) {
    return Gf2Modulus{characteristic_polynomial()}.power_of_x(distance);
  }
  void jump(const Gf2Polynomial& polynomial) {
    std::ranges::copy(map().apply(polynomial, state()), window_.state().begin());
  }

 private:
  /// The twist matrix is a companion matrix, so Horner's rule on its last row gives the
  /// determinant: bit i enters after a factor x^n + x^m, or x^(n-1) + x^(m-1) in the lower part.
  static Gf2Polynomial characteristic_polynomial() {
    const auto one = Gf2Polynomial::of_terms({0});
    Gf2Polynomial sum = one;
    for (std::size_t bit = 0; bit < kBits; ++bit) {
      const std::size_t lower = bit < Constants::mask_bits ? 1 : 0;
      sum = sum * Gf2Polynomial::of_terms({kWords - lower, Constants::shift_size - lower});
      if ((Constants::xor_mask >> bit & 1) != 0) sum.add(one);
    }
    return sum;
  }

  [[nodiscard]] Gf2State state() const {
    Gf2State words(window_.state().begin(), window_.state().end());
    words[0] &= ~kLowerMask;
    return words;
  }

  static Gf2LinearMap map() {
    Gf2State masks(kWords, low_mask(kBits));
    masks[0] &= ~kLowerMask;
    return {masks, kBits, [](std::span<std::uint64_t> x) -> std::uint64_t {
              const Word next = Form::twist(x.data());
              std::copy(x.begin() + 1, x.end(), x.begin());
              x.front() &= ~kLowerMask;
              x.back() = next;
              return Form::temper(next);
            }};
  }

  SlidingWindow<Word> window_;
};

template <class Engine>
std::unique_ptr<Generator> seeded_twister(Seeding& seeding) {
  const auto allows = [](std::span<const std::uint64_t> x) {
    return x[0] > Engine::kLowerMask || any_non_zero(x.subspan(1));
  };
  const auto state =
      seeding.words(std::vector(Engine::kWords, low_mask(Engine::kBits)),
                    {allows, "the words must not all be zero, apart from the first's low 31 bits"});
  return built_in(Engine{state}, seeding);
}

}  // namespace

std::unique_ptr<Generator> make_mt19937(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_twister<MersenneTwister<Twister32>>(seeding);
}

std::unique_ptr<Generator> make_mt19937_wide(const Spec& /*spec*/, Seeding& seeding) {
  return seeded_twister<MersenneTwister<Twister64>>(seeding);
}

}  // namespace rngscope::engines
