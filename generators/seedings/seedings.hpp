#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/spec.hpp"

/// How other libraries turn a seed into a state. A seed that is too wide is cut as their code, or a
/// cast before it, cuts it.
namespace rngscope::seedings {

/// In the order of `state=`.
using State = std::vector<UInt128>;
/// `spec` has the generator's parameters, those that its name fixes included.
using Method = State(const Spec& spec, std::uint64_t seed);

// standard.cpp: the C++ standard, and the authors' own code.
Method of_standard_lcg, of_standard_swb, of_mt19937, of_mt19937_wide, of_mrg32k3a, of_tausworthe,
    of_xorshift, of_pcg32, of_pcg64, of_pcg64_dxsm, of_sfc64, of_philox4x32, of_philox4x64,
    of_chacha20, as_state, of_two_split_words, of_four_split_words, of_four_split_halves;
// runtimes.cpp
Method of_srand48, of_glibc, of_msvc, of_java, of_dotnet, of_v8, of_go, of_python;
// numpy.cpp
Method of_numpy_mt19937, of_numpy_pcg64, of_numpy_sfc64, of_numpy_philox;

/// PCG's seeding of a 128-bit state: a step, the seed added, a step.
[[nodiscard]] State pcg_state(UInt128 seed, UInt128 increment, UInt128 multiplier);
inline constexpr UInt128 kPcg64Multiplier = UInt128{0x2360ed051fc65da4} << 64 | 0x4385df649fccf645;
/// After the twelve steps that SFC64 discards.
[[nodiscard]] State sfc64_state(std::uint64_t a, std::uint64_t b, std::uint64_t c);

/// The seedings that one generator has besides the hashed one.
struct Offer {
  std::string_view names;  ///< Of generators, with spaces between.
  Method* reference;
  std::string_view origin;  ///< The call that `reference` stands for.
  Method* numpy = nullptr;
  bool takes_stream = false;  ///< `reference` reads `stream=`, which is then no jump.
};

/// Null if the generator's reference code takes a whole state, or there is none.
[[nodiscard]] const Offer* offer_for(std::string_view generator);

}  // namespace rngscope::seedings
