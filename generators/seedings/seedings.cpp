#include "rngscope/generators/seedings/seedings.hpp"

#include <algorithm>

#include "rngscope/core/text.hpp"

namespace rngscope::seedings {
namespace {

constexpr std::string_view kBySplitMix = "the outputs of SplitMix64, as its authors advise";

constexpr Offer kOffers[] = {
    {"lcg randu minstd minstd0 toy-lcg", of_standard_lcg, "std::linear_congruential_engine(seed)"},
    {"swb ranlux24-base ranlux48-base ranlux24 ranlux48", of_standard_swb,
     "std::subtract_with_carry_engine(seed)"},
    {"mt19937", of_mt19937, "std::mt19937(seed)", of_numpy_mt19937},
    {"mt19937-64", of_mt19937_wide, "std::mt19937_64(seed)"},
    {"mrg32k3a", of_mrg32k3a, "all six values are the seed"},
    {"tausworthe taus88 lfsr113 lfsr258", of_tausworthe, "every word is the seed"},
    {"xorshift xorshift32 xorshift64", of_xorshift, "the seed is the state"},
    {"splitmix64 wyrand", as_state, "the seed is the state"},
    {"xorshift128+ xoroshiro128-engine xoroshiro128+ xoroshiro128++ xoroshiro128**",
     of_two_split_words, kBySplitMix},
    {"xoshiro256-engine xoshiro256+ xoshiro256++ xoshiro256**", of_four_split_words, kBySplitMix},
    {"xoshiro128++ xoshiro128**", of_four_split_halves, kBySplitMix},
    {"pcg32", of_pcg32, "pcg32(seed), or pcg32(seed, stream)", nullptr, true},
    {"pcg64", of_pcg64, "pcg64(seed), or pcg64(seed, stream)", of_numpy_pcg64, true},
    {"pcg64-dxsm", of_pcg64_dxsm, "as pcg64, with its own multiplier", of_numpy_pcg64, true},
    {"sfc64", of_sfc64, "PractRand's sfc64::seed(seed)", of_numpy_sfc64},
    {"philox4x32", of_philox4x32, "the seed is the key, and the counter starts at 0"},
    {"philox4x64", of_philox4x64, "the seed is the key, and the counter starts at 0",
     of_numpy_philox},
    {"chacha20", of_chacha20, "the seed is the key, and the counter and nonce start at 0"},
    {"drand48", of_srand48, "srand48(seed)"},
    {"glibc-rand", of_glibc, "srand(seed)"},
    {"msvc-rand", of_msvc, "srand(seed)"},
    {"java-random", of_java, "new Random(seed)"},
    {"dotnet-random", of_dotnet, "new Random(seed)"},
    {"v8-math-random", of_v8, "node --random-seed=SEED"},
    {"go-math-rand", of_go, "rand.NewSource(seed)"},
    {"python-random", of_python, "random.seed(seed)"},
};

}  // namespace

const Offer* offer_for(std::string_view generator) {
  const auto* const offer = std::ranges::find_if(kOffers, [&](const Offer& row) {
    return std::ranges::count(split(row.names, ' '), generator) > 0;
  });
  return offer == std::end(kOffers) ? nullptr : offer;
}

}  // namespace rngscope::seedings
