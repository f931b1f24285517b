#include "rngscope/generators/engines/built_in.hpp"
#include "rngscope/generators/engines/sliding_window.hpp"

namespace rngscope::engines {
namespace {

/// x[n] = x[n-k] op x[n-r] mod 2^w. Its triples at lags 0, k - r and k obey that relation.
/// Products are all odd, so their lowest bit is not output.
class LaggedFibonacci {
 public:
  LaggedFibonacci(const LaggedAlgebra& form, const std::vector<std::uint64_t>& state)
      : form_{form}, window_{state} {}

  [[nodiscard]] Range range() const { return Range::of_bits(form_.word_bits - dropped_bits()); }

  template <class Word>
  void fill(std::span<Word> values) {
    fill_from_blocks(
        values, [this](std::size_t most) { return take(most); },
        [dropped = dropped_bits()](std::uint64_t x) { return x >> dropped; });
  }

  [[nodiscard]] ExactAlgebra algebra() const { return {form_}; }

  [[nodiscard]] std::optional<StreamPlan> stream_plan() const {
    if (form_.operation == LaggedOperation::multiply) return std::nullopt;
    const bool carries = form_.operation != LaggedOperation::exclusive_or;
    const auto bits = form_.long_lag - 1 + (carries ? form_.word_bits - 1 : 0);
    return StreamPlan::for_period(static_cast<unsigned>(bits), carries);
  }
  [[nodiscard]] std::vector<BigInt> prepare_jump(const BigInt& distance) const {
    return form_.recurrence().weights(distance);
  }
  void jump(const std::vector<BigInt>& weights) {
    // Under exclusive or, each bit is a recurrence of its own.
    const int plane_bits = form_.operation == LaggedOperation::exclusive_or ? 1 : form_.word_bits;
    const ModularRecurrence recurrence = form_.recurrence();
    const auto state = window_.state();
    for (int shift = 0; shift < form_.word_bits; shift += plane_bits) {
      const std::uint64_t mask = low_mask(plane_bits) << shift;
      std::vector<BigInt> plane(state.size());
      for (std::size_t i = 0; i < state.size(); ++i) plane[i] = (state[i] & mask) >> shift;
      plane = recurrence.jump(std::move(plane), weights);
      for (std::size_t i = 0; i < state.size(); ++i) {
        state[i] = (state[i] & ~mask) | plane[i].get_ui() << shift;
      }
    }
  }

  void fields(Archive& archive) { archive(window_); }

 private:
  [[nodiscard]] int dropped_bits() const {
    return form_.operation == LaggedOperation::multiply ? 1 : 0;
  }

  std::span<const std::uint64_t> take(std::size_t most) {
    if (form_.operation == LaggedOperation::add) return run(most, std::plus{});
    if (form_.operation == LaggedOperation::subtract) return run(most, std::minus{});
    if (form_.operation == LaggedOperation::exclusive_or) return run(most, std::bit_xor{});
    return run(most, std::multiplies{});
  }

  template <class Operation>
  std::span<const std::uint64_t> run(std::size_t most, Operation operation) {
    const auto block = window_.extend(most);
    const std::uint64_t* oldest = block.data() - form_.long_lag;
    const std::uint64_t* recent = block.data() - form_.short_lag;
    const std::uint64_t mask = low_mask(form_.word_bits);
    for (std::size_t i = 0; i < block.size(); ++i) {
      block[i] = operation(oldest[i], recent[i]) & mask;
    }
    return block;
  }

  LaggedAlgebra form_;
  SlidingWindow<std::uint64_t> window_;
};

std::vector<std::uint64_t> read_state(const LaggedAlgebra& form, Seeding& seeding) {
  using Words = std::span<const std::uint64_t>;
  if (form.operation == LaggedOperation::exclusive_or) {
    const auto covers_every_bit = [&](Words state) {
      std::uint64_t seen = 0;
      for (const std::uint64_t x : state) seen |= x;
      return seen == low_mask(form.word_bits) || (seeding.seed() && form.long_lag < 8 && seen != 0);
    };
    return seeding.words(std::vector(form.long_lag, low_mask(form.word_bits)),
                         {covers_every_bit, "each bit must be set in some word"});
  }
  const std::vector maxima(form.long_lag, low_mask(form.word_bits));
  const auto is_odd = [](std::uint64_t x) { return x % 2 == 1; };
  if (form.operation != LaggedOperation::multiply) {
    return seeding.words(maxima, {[&](Words state) { return std::ranges::any_of(state, is_odd); },
                                  "some word must be odd"});
  }
  const auto allows = [&](Words state) {
    const auto has_full_order = [](std::uint64_t x) {
      return (x | 1) % 8 == 3 || (x | 1) % 8 == 5;
    };
    return (seeding.seed() || std::ranges::all_of(state, is_odd)) &&
           std::ranges::any_of(state, has_full_order);
  };
  auto state = seeding.words(maxima, {allows, "every word must be odd, and one be 3 or 5 mod 8"});
  for (std::uint64_t& x : state) x |= 1;
  return state;
}

std::unique_ptr<Generator> seeded_lagged(const LaggedAlgebra& form, Seeding& seeding) {
  return built_in(LaggedFibonacci{form, read_state(form, seeding)}, seeding);
}

}  // namespace

/// Go's math/rand. Its Int63 is the low 63 bits, which obey the same recurrence.
std::unique_ptr<Generator> make_go_math_rand(const Spec& spec, Seeding& seeding) {
  return seeded_lagged({273, 607, static_cast<int>(spec.integer_or("w", 63, 63, 64))}, seeding);
}

std::unique_ptr<Generator> make_lagged_fibonacci(const Spec& spec, Seeding& seeding) {
  constexpr std::uint64_t kMaxLag = 50'000;
  using enum LaggedOperation;
  LaggedAlgebra form;
  form.operation = spec.choice<LaggedOperation>("op", {{"add", add},
                                                       {"sub", subtract},
                                                       {"xor", exclusive_or},
                                                       {"mul", multiply},
                                                       {"+", add},
                                                       {"-", subtract},
                                                       {"^", exclusive_or},
                                                       {"*", multiply}});
  form.long_lag = spec.integer("k", 2, kMaxLag);
  form.short_lag = spec.integer("r", 1, form.long_lag - 1);
  form.word_bits =
      static_cast<int>(spec.integer_or("w", 32, form.operation == multiply ? 3 : 1, 64));
  return seeded_lagged(form, seeding);
}

}  // namespace rngscope::engines
