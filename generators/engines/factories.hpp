#pragma once

#include <memory>

#include "rngscope/core/spec.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {

class Seeding;

/// Builds a generator from a spec whose keys are already checked. The registry's rows name these.
using GeneratorFactory = std::unique_ptr<Generator>(const Spec& spec, Seeding& seeding);

GeneratorFactory make_lcg;
GeneratorFactory make_mrg, make_two_term, make_combined_mrg, make_mrg32k3a;
GeneratorFactory make_swb, make_mathematica_swb;
GeneratorFactory make_mwc;
GeneratorFactory make_lagged_fibonacci;
GeneratorFactory make_tausworthe, make_taus88, make_lfsr113, make_lfsr258;
GeneratorFactory make_xorshift, make_xorshift128_plus;
GeneratorFactory make_xoroshiro128_engine, make_xoroshiro128_plus, make_xoroshiro128_plus_plus;
GeneratorFactory make_xoshiro256_engine, make_xoshiro256_plus, make_xoshiro256_plus_plus,
    make_xoshiro256_star_star;
GeneratorFactory make_well512a, make_well1024a;
GeneratorFactory make_mt19937, make_mt19937_64;
GeneratorFactory make_pcg32, make_pcg64, make_pcg64_dxsm;
GeneratorFactory make_splitmix64;
GeneratorFactory make_sfc64;
GeneratorFactory make_philox4x32;
GeneratorFactory make_chacha20;

/// The generator's outputs scaled down to `bits` bits, fewer than it has.
[[nodiscard]] std::unique_ptr<Generator> keep_top_bits(std::unique_ptr<Generator> generator,
                                                       int bits);

}  // namespace rngscope
