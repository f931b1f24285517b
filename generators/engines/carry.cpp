#include <array>
#include <bit>

#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/big_parameters.hpp"
#include "rngscope/generators/engines/built_in.hpp"
#include "rngscope/generators/engines/sliding_window.hpp"

namespace rngscope::engines {
namespace {

constexpr std::uint64_t kMaxLag = 4096;

/// b - 1, for a base up to 2^64.
std::uint64_t read_max_digit(const Spec& spec) {
  return BigInt{big_parameter(spec, "b", 2, power_of_two(64)) - 1}.get_ui();
}

/// `lag` digits, then the carry. All zeros and all maxima are the two fixed points.
std::vector<std::uint64_t> read_state(Seeding& seeding, std::size_t lag, std::uint64_t max_digit,
                                      std::uint64_t max_carry) {
  std::vector<std::uint64_t> maxima(lag, max_digit);
  maxima.push_back(max_carry);
  const auto allows = [&](std::span<const std::uint64_t> state) {
    return any_non_zero(state) && !std::ranges::equal(state, maxima);
  };
  return seeding.words(maxima, {allows, "digits and carry must not all be 0, nor all be maximal"});
}

/// What the two recurrences share: digits in a window, and a carry.
struct CarryState {
  SlidingWindow<std::uint64_t> window;
  std::uint64_t carry;
  std::uint64_t max_digit;

  CarryState(const std::vector<std::uint64_t>& state, std::uint64_t max)
      : window{std::vector(state.begin(), state.end() - 1)}, carry{state.back()}, max_digit{max} {}
  [[nodiscard]] std::size_t lag() const { return window.state().size(); }
  [[nodiscard]] BigInt base() const { return BigInt{max_digit} + 1; }
};

/// Subtract-with-borrow (Marsaglia and Zaman, 1991): x[n] = x[n-r] - x[n-k] - borrow mod b.
/// Known answers: the ranlux engines of the C++ standard ([rand.predef]).
struct SubtractWithBorrow : CarryState {
  std::size_t short_lag;

  std::span<const std::uint64_t> take(std::size_t most) {
    const auto block = window.extend(most);
    const std::uint64_t* recent = block.data() - short_lag;
    const std::uint64_t* oldest = block.data() - lag();
    const std::uint64_t b = max_digit + 1;
    std::uint64_t borrow = carry;
    for (std::size_t i = 0; i < block.size(); ++i) {
      const std::uint64_t difference = recent[i] - oldest[i];
      const std::uint64_t digit = difference - borrow;
      borrow = static_cast<std::uint64_t>(recent[i] < oldest[i]) |
               static_cast<std::uint64_t>(difference < borrow);
      block[i] = digit + (b & -borrow);
    }
    carry = borrow;
    return block;
  }
  [[nodiscard]] BigInt modulus() const {
    return integer_power(base(), lag()) - integer_power(base(), short_lag) + 1;
  }
  static constexpr const char* kModulusFormula = "b^k - b^r + 1";
};

/// Multiply-with-carry: t = a x[n-r] + carry, x[n] = t mod b, carry = floor(t / b).
struct MultiplyWithCarry : CarryState {
  std::uint64_t multiplier;

  std::span<const std::uint64_t> take(std::size_t most) {
    const int bits = std::popcount(max_digit);
    const std::uint64_t b = max_digit + 1;
    if (bits == 64) return run<UInt128>(most, [](UInt128 t) { return t >> 64; });
    if (!std::has_single_bit(b)) return run<UInt128>(most, [b](UInt128 t) { return t / b; });
    if (bits > 32) return run<UInt128>(most, [bits](UInt128 t) { return t >> bits; });
    return run<std::uint64_t>(most, [bits](std::uint64_t t) { return t >> bits; });
  }
  [[nodiscard]] BigInt modulus() const { return integer_power(base(), lag()) * multiplier - 1; }
  static constexpr const char* kModulusFormula = "a b^r - 1";

  template <class Wide, class Divide>
  std::span<const std::uint64_t> run(std::size_t most, Divide divide) {
    const auto block = window.extend(most);
    const std::uint64_t* oldest = block.data() - lag();
    const std::uint64_t a = multiplier;
    const std::uint64_t b = max_digit + 1;
    std::uint64_t c = carry;
    for (std::size_t i = 0; i < block.size(); ++i) {
      const Wide t = Wide{a} * oldest[i] + c;
      c = static_cast<std::uint64_t>(divide(t));
      block[i] = static_cast<std::uint64_t>(t) - c * b;
    }
    carry = c;
    return block;
  }
};

/// The digits of a recurrence with carry, less those that the luxury level discards.
template <class Recurrence>
class CarryEngine {
 public:
  explicit CarryEngine(Recurrence recurrence, Luxury luxury = {})
      : recurrence_{std::move(recurrence)}, luxury_{luxury} {}

  [[nodiscard]] Range range() const { return {0, recurrence_.max_digit}; }

  template <class Word>
  void fill(std::span<Word> values) {
    fill_from_blocks(values, [this](std::size_t most) { return take(most); });
  }

  [[nodiscard]] ExactAlgebra algebra() const {
    CarryAlgebra carry{.base = recurrence_.base(),
                       .modulus = recurrence_.modulus(),
                       .modulus_formula = Recurrence::kModulusFormula,
                       .lag = recurrence_.lag(),
                       .luxury = luxury_};
    carry.next_digits.resize(carry.lag + 4);
    CarryEngine{recurrence_}.fill(std::span{carry.next_digits});
    return {carry};
  }

  void fields(Archive& archive) { archive(recurrence_.window, recurrence_.carry, used_); }

 private:
  std::span<const std::uint64_t> take(std::size_t most) {
    if (luxury_.block == luxury_.keep) return recurrence_.take(most);
    if (used_ == luxury_.keep) {
      while (used_ < luxury_.block) used_ += recurrence_.take(luxury_.block - used_).size();
      used_ = 0;
    }
    const auto block = recurrence_.take(std::min<std::size_t>(most, luxury_.keep - used_));
    used_ += block.size();
    return block;
  }

  Recurrence recurrence_;
  Luxury luxury_;
  std::uint64_t used_ = 0;
};

CarryEngine<SubtractWithBorrow> read_swb(const Spec& spec, Seeding& seeding) {
  constexpr std::uint64_t kMaxBlock = 100'000;
  const std::uint64_t max_digit = read_max_digit(spec);
  const std::uint64_t k = spec.integer("k", 2, kMaxLag);
  const std::uint64_t r = spec.integer("r", 1, k - 1);
  Luxury luxury;
  if (spec.has("block") || spec.has("keep")) {
    luxury.block = spec.integer("block", 1, kMaxBlock);
    luxury.keep = spec.integer_or("keep", std::min(k, luxury.block), 1, luxury.block);
  }
  return CarryEngine{SubtractWithBorrow{{read_state(seeding, k, max_digit, 1), max_digit}, r},
                     luxury};
}

}  // namespace

std::unique_ptr<Generator> make_swb(const Spec& spec, Seeding& seeding) {
  return built_in(read_swb(spec, seeding), seeding);
}

/// Mathematica's legacy generator: two digits of SWB(2^31, 8, 48) make x[2n] + 2^31 x[2n+1].
struct MathematicaSwb {
  static constexpr int kDigitBits = 31;
  CarryEngine<SubtractWithBorrow> digits;

  [[nodiscard]] static Range range() { return Range::of_bits(2 * kDigitBits); }

  template <class Word>
  void fill(std::span<Word> values) {
    std::array<std::uint64_t, 1024> pairs;
    fill_from_blocks(values, [&](std::size_t most) {
      const std::size_t count = std::min(most, pairs.size() / 2);
      digits.fill(std::span{pairs}.first(2 * count));
      for (std::size_t i = 0; i < count; ++i) {
        pairs[i] = pairs[2 * i] | pairs[2 * i + 1] << kDigitBits;
      }
      return std::span{pairs}.first(count);
    });
  }

  [[nodiscard]] ExactAlgebra algebra() const {
    ExactAlgebra algebra = digits.algebra();
    std::get<CarryAlgebra>(algebra.recurrence).digits_per_output = 2;
    return algebra;
  }

  void fields(Archive& archive) { archive(digits); }
};

std::unique_ptr<Generator> make_mathematica_swb(const Spec& spec, Seeding& seeding) {
  return built_in(MathematicaSwb{read_swb(spec, seeding)}, seeding);
}

std::unique_ptr<Generator> make_mwc(const Spec& spec, Seeding& seeding) {
  const std::uint64_t max_digit = spec.has("b") ? read_max_digit(spec) : low_mask(32);
  if (max_digit < 2) refuse("{} must be 3 or more, so that 2 <= a < b", spec.label("b"));
  const std::uint64_t a = spec.integer("a", 2, max_digit);
  const auto state = read_state(seeding, spec.integer_or("r", 1, 1, kMaxLag), max_digit, a - 1);
  return built_in(CarryEngine{MultiplyWithCarry{{state, max_digit}, a}}, seeding);
}

}  // namespace rngscope::engines
