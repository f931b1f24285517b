#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rngscope/core/gf2_linear_map.hpp"
#include "rngscope/core/modular.hpp"
#include "rngscope/generators/engines/generator.hpp"

/// What a generator tells the structural analyses about itself. States are listed oldest first.
namespace rngscope {

struct LcgAlgebra {
  BigInt modulus;
  AffineMap step;
  BigInt state;
};

struct MrgComponent {
  ModularRecurrence recurrence;
  std::vector<BigInt> state;
};

/// One MRG, or several with coprime moduli whose outputs are added with alternating signs.
struct MrgAlgebra {
  std::vector<MrgComponent> components;
};

/// Of every `block` values, the first `keep` are output.
struct Luxury {
  std::uint64_t block = 1;
  std::uint64_t keep = 1;
};

/// Subtract-with-borrow or multiply-with-carry: the base-b digits of a fraction p / m, and so, to
/// within 1/b, the LCG with modulus m and multiplier 1/b.
struct CarryAlgebra {
  BigInt base;
  BigInt modulus;
  std::string modulus_formula;
  std::size_t lag = 0;
  std::vector<std::uint64_t> next_digits;  ///< The next lag + 4, which determine p.
  Luxury luxury;
  unsigned digits_per_output = 1;
};

enum class LaggedOperation { add, subtract, exclusive_or, multiply };

/// x[n] = x[n - long_lag] op x[n - short_lag] mod 2^word_bits.
struct LaggedAlgebra {
  std::size_t short_lag = 0;
  std::size_t long_lag = 0;
  int word_bits = 0;
  LaggedOperation operation = LaggedOperation::add;

  /// The recurrence that it is; modulo 2, bit by bit, for exclusive or. Not for multiply.
  [[nodiscard]] ModularRecurrence recurrence() const;
};

struct LinearAlgebra {
  Gf2LinearMap map;
  Gf2State state;
};

/// A state that holds a counter, so that it cannot recur before the counter wraps.
struct CounterAlgebra {
  unsigned period_log2 = 0;    ///< 0 for a non-linear state with no counter.
  bool is_whole_state = true;  ///< If not, the period is only a multiple of 2^period_log2.
};

struct ExactAlgebra {
  std::variant<LcgAlgebra, MrgAlgebra, CarryAlgebra, LaggedAlgebra, LinearAlgebra, CounterAlgebra>
      recurrence;
  bool scrambled = false;  ///< The output is a non-linear function of what the recurrence gives.
};

/// The public form, which keeps the exact one.
[[nodiscard]] Algebra summarise(ExactAlgebra exact);
/// Throws Error if the generator does not give one.
[[nodiscard]] ExactAlgebra exact_algebra(const Generator& generator);

}  // namespace rngscope
