#pragma once

#include <array>
#include <bit>

#include "rngscope/generators/engines/built_in.hpp"

namespace rngscope {

/// Gives jumps and an algebra to a recurrence that is linear over GF(2). The recurrence has
/// - bits(), its output width, and masks(), the state bits in each word;
/// - load(words) and store(words), to and from a state in the order of `state=`;
/// - step(), which advances and returns the linear output;
/// - scrambled(), if what it outputs is another function of the state before the step.
template <class Recurrence>
class LinearEngine {
 public:
  LinearEngine(Recurrence recurrence, std::span<const std::uint64_t> state)
      : recurrence_{std::move(recurrence)} {
    recurrence_.load(state);
  }

  [[nodiscard]] Range range() const { return Range::of_bits(recurrence_.bits()); }

  std::uint64_t next() {
    if constexpr (kScrambled) {
      const std::uint64_t output = recurrence_.scrambled();
      recurrence_.step();
      return output;
    } else {
      return recurrence_.step();
    }
  }

  [[nodiscard]] ExactAlgebra algebra() const { return {LinearAlgebra{map(), state()}, kScrambled}; }

  [[nodiscard]] StreamPlan stream_plan() const {
    unsigned bits = 0;
    for (const std::uint64_t mask : recurrence_.masks()) bits += std::popcount(mask);
    StreamPlan plan = StreamPlan::for_period(bits);
    --plan.period_log2;
    return plan;
  }
  /// x^distance modulo the state's minimal polynomial, which every later state shares or divides.
  [[nodiscard]] Gf2Polynomial prepare_jump(const BigInt& distance) const {
    const Gf2LinearMap linear = map();
    return Gf2Modulus{KrylovSpace{linear}.add_orbit(state())}.power_of_x(distance);
  }
  void jump(const Gf2Polynomial& polynomial) { recurrence_.load(map().apply(polynomial, state())); }

 private:
  static constexpr bool kScrambled = requires(const Recurrence& r) { r.scrambled(); };

  [[nodiscard]] Gf2State state() const {
    Gf2State words = recurrence_.masks();
    recurrence_.store(words);
    return words;
  }

  [[nodiscard]] Gf2LinearMap map() const {
    const auto step = [form = recurrence_](std::span<std::uint64_t> words) -> std::uint64_t {
      Recurrence recurrence = form;
      recurrence.load(words);
      const auto output = recurrence.step();
      recurrence.store(words);
      return output;
    };
    return {recurrence_.masks(), recurrence_.bits(), step};
  }

  Recurrence recurrence_;
};

/// The state of a recurrence on N whole words.
template <class Word, std::size_t N>
struct WordState {
  std::array<Word, N> s{};

  [[nodiscard]] static int bits() { return 8 * sizeof(Word); }
  [[nodiscard]] static Gf2State masks() { return Gf2State(N, low_mask(bits())); }
  void load(std::span<const std::uint64_t> words) {
    for (std::size_t i = 0; i < N; ++i) s[i] = static_cast<Word>(words[i]);
  }
  void store(std::span<std::uint64_t> words) const { std::ranges::copy(s, words.begin()); }
};

/// A generator of a recurrence for which zero is the one forbidden state.
template <class Recurrence>
[[nodiscard]] std::unique_ptr<Generator> linear_generator(Recurrence recurrence, Seeding& seeding) {
  const auto state = seeding.non_zero_words(recurrence.masks().size(), recurrence.bits());
  return built_in(LinearEngine{std::move(recurrence), state}, seeding);
}

}  // namespace rngscope
