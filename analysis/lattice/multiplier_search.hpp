#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/run_options.hpp"

namespace rngscope {

/// With an increment, the period is m. Without, it is the greatest order modulo m; for a power of
/// two the multipliers are those that are 5 mod 8, judged on the lattice of m/4.
enum class LcgKind { mixed, multiplicative };

inline constexpr unsigned kMaxSearchModulusBits = 1024;

struct MultiplierSearch {
  BigInt modulus;
  std::optional<LcgKind> kind;  ///< By default mixed, if the modulus has such multipliers.
  std::size_t dimensions = 8;
  std::uint64_t candidates = 1'000'000;  ///< If there are more than this, a sample is drawn.
  std::size_t top = 10;
  std::uint64_t seed = kDefaultSeed;
  Stop stop;
};

struct RatedMultiplier {
  BigInt multiplier;
  double merit = 0;            ///< M_T.
  std::vector<double> merits;  ///< S_2 to S_T.
};

struct MultiplierRanking {
  LcgKind kind = LcgKind::mixed;
  BigInt lattice_modulus;
  std::uint64_t examined = 0;
  bool exhaustive = false;
  std::vector<RatedMultiplier> best;  ///< By falling merit; of equals, the smaller first.
};

/// The full-period multipliers with the highest M_T. It runs on all cores, and unless stopped its
/// result does not depend on how many. Throws Error if the full period cannot be had or proved.
[[nodiscard]] MultiplierRanking search_multipliers(const MultiplierSearch& search);

}  // namespace rngscope
