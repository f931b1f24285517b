#include "rngscope/analysis/naming/suspects.hpp"

#include <algorithm>

#include "rngscope/core/text.hpp"

namespace rngscope::naming {
namespace {

constexpr Suspect kSuspects[] = {
    {"mt19937", recover_twister, 32, 32, 640},
    {"mt19937", recover_twister, 24, 31, 1280},
    {"mt19937-64", recover_wide_twister, 64, 64, 328},
    {"mt19937-64", recover_wide_twister, 42, 63, 656},
    {"glibc-rand", recover_glibc, 31, 31, 250},
    {"dotnet-random", recover_dotnet, 31, 31, 60},
    {"msvc-rand", recover_truncated_lcg, 15, 15, 12},
    {"drand48", recover_truncated_lcg, 31, 31, 8},
    {"java-random", recover_truncated_lcg, 24, 32, 10},
    {"drand48", recover_truncated_lcg, 33, 48, 8},
    {"go-math-rand", recover_go, 63, 64, 612},
    {"v8-math-random", recover_v8, 42, 53, 70},
    {"v8-math-random", recover_v8_sum, 42, 53, 1500},
    {"splitmix64", recover_splitmix, 42, 64, 6},
    {"xorshift32", recover_linear, 16, 32, 12},
    {"xorshift64", recover_linear, 16, 64, 12},
    {"xorshift128", recover_linear, 16, 32, 20},
    {"taus88", recover_linear, 16, 32, 20},
    {"lfsr113", recover_linear, 16, 32, 20},
    {"lfsr258", recover_linear, 16, 64, 32},
    {"well512a", recover_linear, 16, 32, 48},
    {"well1024a", recover_linear, 16, 32, 80},
    {"xoroshiro128-engine", recover_linear, 16, 64, 20},
    {"xoshiro256-engine", recover_linear, 16, 64, 32},
    {"xorshift128+", recover_linear_sum, 64, 64, 160},
    {"xoroshiro128+", recover_linear_sum, 64, 64, 160},
    {"xoshiro256+", recover_linear_sum, 64, 64, 320},
    {"xorshift128+", recover_linear_sum, 42, 63, 1500},
    {"xoroshiro128+", recover_linear_sum, 42, 63, 1500},
    {"xoshiro256+", recover_linear_sum, 42, 63, 4000},
    {"xorshift", recover_any_xorshift, 16, 64, 16},
    {"lcg", recover_any_lcg, 4, 64, 32},
};

constexpr std::string_view kTwisterFaults =
    "every bit is linear, so it fails tests of linear complexity and matrix rank; it is slow to "
    "leave a state of mostly zeros.";
constexpr std::string_view kLinearFaults =
    "every bit is linear, so it fails tests of linear complexity and matrix rank.";
constexpr std::string_view kLatticeFaults =
    "its tuples lie on a coarse lattice, and under a modulus 2^e the low bits have short periods; "
    "`rngscope analyze` measures both.";

constexpr Reputation kReputations[] = {
    {"mt19937", "the Mersenne Twister", kTwisterFaults},
    {"python-random",
     "the Mersenne Twister mt19937, as Python's random and NumPy's RandomState use it",
     kTwisterFaults},
    {"mt19937-64", "the 64-bit Mersenne Twister", kTwisterFaults},
    {"glibc-rand", "rand() or random() of glibc",
     "each value is the sum of those 3 and 31 places before it, to within 1, which biases random "
     "walks and gaps; the seed has 32 bits."},
    {"dotnet-random", "System.Random of .NET, with a seed",
     "each value is the difference of those 55 and 34 places before it, and nearby seeds give "
     "related streams."},
    {"go-math-rand", "math/rand of Go, with a seed",
     "each value is the sum of those 273 and 607 places before it, and there are fewer than 2^31 "
     "seeds."},
    {"msvc-rand", "rand() of Microsoft's C library",
     "it has 15 bits and a period of 2^31, and its first value is nearly linear in the seed."},
    {"java-random", "java.util.Random, whose LCG is also that of drand48",
     "the state has 48 bits, the low output bits have short periods, and nearby seeds start "
     "alike."},
    {"drand48", "the LCG of drand48, lrand48 and java.util.Random",
     "the state has 48 bits, the low bits have short periods, and nearby seeds start alike."},
    {"v8-math-random", "Math.random() of Node.js and Chrome",
     "with output=52 or 53 every bit is linear, so it fails tests of linear complexity and matrix "
     "rank; output=sum hides that."},
    {"splitmix64", "SplitMix64, as in Java's SplittableRandom",
     "only that with 64 bits of state no value ever repeats, which shows after some 2^35 values.",
     false},
    {"xorshift xorshift32 xorshift64 xorshift128", "one of Marsaglia's xorshift generators",
     kLinearFaults},
    {"taus88 lfsr113 lfsr258", "one of L'Ecuyer's combined Tausworthe generators", kLinearFaults},
    {"well512a well1024a", "a WELL generator", kLinearFaults},
    {"xoroshiro128-engine xoshiro256-engine", "a linear engine without its scrambler",
     kLinearFaults},
    {"xorshift128+ xoroshiro128+ xoshiro256+", "a linear engine with a sum as its output",
     "the lowest bits of its words are linear, and fail tests of linear complexity; doubles leave "
     "them out.",
     false},
    {"randu", "IBM's RANDU", "its triples lie on 15 planes."},
    {"minstd minstd0", "the minimal standard LCG",
     "its period is only 2^31 - 2, and its tuples lie on a coarse lattice."},
    {"lcg", "a linear congruential generator", kLatticeFaults},
};

}  // namespace

std::span<const Suspect> suspects() { return kSuspects; }

const Reputation& reputation_of(std::string_view name) {
  return *std::ranges::find_if(kReputations, [&](const Reputation& row) {
    return std::ranges::count(split(row.names, ' '), name) > 0;
  });
}

}  // namespace rngscope::naming
