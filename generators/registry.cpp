#include "rngscope/generators/registry.hpp"

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/engines/seeding.hpp"
#include "rngscope/generators/engines/top_bits.hpp"
#include "rngscope/generators/seedings/seedings.hpp"

namespace rngscope::engines {

/// Builds a generator from a spec whose keys are already checked.
using Factory = std::unique_ptr<Generator>(const Spec& spec, Seeding& seeding);

// Each is defined in a file of engines/.
Factory make_lcg, make_mrg, make_combined_mrg, make_two_term, make_swb, make_mwc,
    make_lagged_fibonacci, make_tausworthe, make_xorshift, make_xoroshiro128_engine,
    make_xoshiro256_engine, make_mathematica_swb, make_mrg32k3a, make_taus88, make_lfsr113,
    make_lfsr258, make_well512a, make_well1024a, make_mt19937, make_mt19937_wide,
    make_xorshift128_plus, make_xoroshiro128_plus, make_xoroshiro128_plus_plus,
    make_xoshiro128_plus_plus, make_xoshiro256_plus, make_xoshiro256_plus_plus,
    make_xoshiro256_star_star, make_splitmix64, make_pcg32, make_pcg64, make_pcg64_dxsm, make_sfc64,
    make_philox4x32, make_chacha20, make_philox4x64, make_wyrand, make_xoshiro128_star_star,
    make_xoroshiro128_star_star, make_dotnet_random, make_v8_math_random, make_go_math_rand;

struct Row {
  std::string_view names;  ///< The name, then its aliases, with spaces between.
  Factory* make;
  std::string_view preset;  ///< The parameters that a named member of a family fixes.
  std::string_view summary;
  std::string_view state;       ///< The order of the values in `state=`.
  std::string_view parameters;  ///< "key: description", with semicolons between.
  int top_bits = 0;             ///< If not 0, only so many of each value are output.
};

constexpr std::string_view kDigits = "the last k digits, oldest first, then the borrow";
constexpr std::string_view kLastWords = "the last k values, oldest first";
constexpr std::string_view kOneWordEach = "one word for each component";

// clang-format off
constexpr Row kRows[] = {
  {"lcg", make_lcg, "", "Linear congruential: x = a x + c mod m", "x",
   "m: modulus, up to 2^4096, of which the top 64 bits are output; a: multiplier; c: increment (0)"},
  {"mrg", make_mrg, "",
   "Multiple recursive: x[n] = a1 x[n-1] + ... + ak x[n-k] mod m", kLastWords,
   "m: modulus, up to 2^4096; a: coefficients for lags 1, 2..., which may be negative"},
  {"cmrg combined-mrg", make_combined_mrg, "",
   "Two to four MRGs combined as x1 - x2 + x3 - x4 mod m1",
   "each component's last values, oldest first",
   "m1: first modulus, below 2^64; a1: its coefficients; m2: second modulus; a2: its coefficients;"
   "m3: optional; a3: optional; m4: optional; a4: optional"},
  {"fibonacci two-term", make_two_term, "",
   "Two-term recurrence: x[n+2] = a x[n] + b x[n+1] mod m",
   "x[0], x[1]", "m: modulus; a: coefficient of x[n] (1); b: coefficient of x[n+1] (1)"},
  {"swb", make_swb, "",
   "Subtract-with-borrow: x[n] = x[n-r] - x[n-k] - borrow mod b", kDigits,
   "b: base, up to 2^64; r: short lag; k: long lag;"
   "block: luxury level, the digits in a block; keep: digits output from each block (k)"},
  {"mwc", make_mwc, "", "Multiply-with-carry: x[n] = a x[n-r] + carry mod b",
   "the last r digits, oldest first, then the carry",
   "a: multiplier, below b; b: base, up to 2^64 (2^32); r: lag (1)"},
  {"lagged-fibonacci lfib lfg", make_lagged_fibonacci, "",
   "Lagged Fibonacci: x[n] = x[n-k] op x[n-r] mod 2^w", kLastWords,
   "r: short lag; k: long lag; op: add (default), sub, xor or mul; w: word size (32)"},
  {"tausworthe", make_tausworthe, "",
   "Combined Tausworthe LFSR, on trinomials x^k + x^q + 1", kOneWordEach,
   "k: degree of each component; q: middle exponents; s: step sizes; w: word size, 32 or 64"},
  {"xorshift", make_xorshift, "", "Marsaglia's xorshift", "the words, oldest first",
   "a: left shift; b: right shift; c: third shift, left for one word and else right;"
   "w: word size (32); words: words of state (1);"
   "first: for one word, left (default) or right, which turns all three shifts round"},
  {"xoroshiro128-engine", make_xoroshiro128_engine, "",
   "The linear engine of xoroshiro128, unscrambled",
   "s0, s1", "a: rotation (24); b: shift (16); c: rotation (37)"},
  {"xoshiro256-engine", make_xoshiro256_engine, "",
   "The linear engine of xoshiro256, unscrambled",
   "s0 to s3", "a: shift (17); b: rotation (45)"},

  {"randu", make_lcg, "m=2^31,a=65539",
   "IBM's LCG, whose triples lie on 15 planes", "x, odd"},
  {"minstd", make_lcg, "m=2^31-1,a=48271",
   "The minimal standard LCG, std::minstd_rand", "x"},
  {"minstd0", make_lcg, "m=2^31-1,a=16807",
   "The first minimal standard, std::minstd_rand0", "x"},
  {"drand48", make_lcg, "m=2^48,a=25214903917,c=11",
   "The POSIX LCG, with all 48 bits output", "x"},
  {"toy-lcg", make_lcg, "m=101,a=12", "A textbook LCG with period 100", "x"},
  {"mitchell-moore", make_lagged_fibonacci, "r=24,k=55",
   "Additive lagged Fibonacci", kLastWords,
   "w: word size (32)"},
  {"mathematica-swb", make_mathematica_swb, "b=2^31,r=8,k=48",
   "Mathematica's legacy SWB, with two digits in each 62-bit output", kDigits},
  {"ranlux24-base", make_swb, "b=2^24,r=10,k=24", "std::ranlux24_base", kDigits},
  {"ranlux48-base", make_swb, "b=2^48,r=5,k=12", "std::ranlux48_base", kDigits},
  {"ranlux24", make_swb, "b=2^24,r=10,k=24,block=223,keep=23",
   "std::ranlux24", kDigits},
  {"ranlux48", make_swb, "b=2^48,r=5,k=12,block=389,keep=11",
   "std::ranlux48", kDigits},
  {"mrg32k3a", make_mrg32k3a, "", "L'Ecuyer's combined MRG, period about 2^191",
   "three values of each component, oldest first"},
  {"taus88", make_taus88, "", "Combined Tausworthe, period about 2^88", kOneWordEach},
  {"lfsr113", make_lfsr113, "", "Combined Tausworthe, period about 2^113", kOneWordEach},
  {"lfsr258", make_lfsr258, "",
   "Combined Tausworthe on 64-bit words, period about 2^258", kOneWordEach},
  {"well512a", make_well512a, "", "WELL, period 2^512-1", "16 words"},
  {"well1024a", make_well1024a, "", "WELL, period 2^1024-1", "32 words"},
  {"mt19937", make_mt19937, "",
   "Mersenne Twister, std::mt19937", "624 words, oldest first"},
  {"mt19937-64", make_mt19937_wide, "",
   "64-bit Mersenne Twister, std::mt19937_64", "312 words, oldest first"},
  {"xorshift32", make_xorshift, "w=32,a=13,b=17,c=5",
   "Marsaglia's 32-bit xorshift", "x"},
  {"xorshift64", make_xorshift, "w=64,a=13,b=7,c=17",
   "Marsaglia's 64-bit xorshift", "x"},
  {"xorshift128", make_xorshift, "w=32,words=4,a=11,b=8,c=19",
   "Marsaglia's xor128", "4 words, oldest first"},
  {"xorshift128+ xorshift128plus", make_xorshift128_plus, "",
   "Xorshift (23, 18, 5) with a sum as output", "s0, s1"},
  {"xoroshiro128+ xoroshiro128plus", make_xoroshiro128_plus, "",
   "Scrambled linear, with weak low bits", "s0, s1"},
  {"xoroshiro128++ xoroshiro128plusplus", make_xoroshiro128_plus_plus, "",
   "Scrambled linear, period 2^128-1", "s0, s1"},
  {"xoshiro128++ xoshiro128plusplus", make_xoshiro128_plus_plus, "",
   "Scrambled linear on 32-bit words, period 2^128-1", "s0 to s3"},
  {"xoroshiro128** xoroshiro128starstar", make_xoroshiro128_star_star, "",
   "Scrambled linear, period 2^128-1", "s0, s1"},
  {"xoshiro128** xoshiro128starstar", make_xoshiro128_star_star, "",
   "Scrambled linear on 32-bit words, period 2^128-1", "s0 to s3"},
  {"xoshiro256+ xoshiro256plus", make_xoshiro256_plus, "",
   "Scrambled linear, with weak low bits", "s0 to s3"},
  {"xoshiro256++ xoshiro256plusplus", make_xoshiro256_plus_plus, "",
   "Scrambled linear, period 2^256-1", "s0 to s3"},
  {"xoshiro256** xoshiro256starstar", make_xoshiro256_star_star, "",
   "Scrambled linear, period 2^256-1", "s0 to s3"},
  {"splitmix64", make_splitmix64, "", "A mixed 64-bit counter", "the counter",
   "gamma: the counter's odd step (0x9e3779b97f4a7c15)"},
  {"wyrand", make_wyrand, "", "A 64-bit counter, multiplied by a copy of itself", "the counter",
   "version: the constants of wyhash 4.1 (default) or 4.2"},
  {"pcg32", make_pcg32, "", "PCG XSH-RR 64/32", "state, odd increment"},
  {"pcg64", make_pcg64, "", "PCG XSL-RR 128/64", "state, odd increment"},
  {"pcg64-dxsm pcg64dxsm", make_pcg64_dxsm, "", "PCG DXSM 128/64", "state, odd increment"},
  {"sfc64", make_sfc64, "",
   "Small fast chaotic generator with a counter", "a, b, c, counter"},
  {"philox4x32 philox", make_philox4x32, "", "Philox4x32-10, counter-based",
   "4 counter words, lowest first, then 2 key words"},
  {"philox4x64", make_philox4x64, "", "Philox4x64-10, NumPy's Philox",
   "4 counter words, lowest first, then 2 key words"},
  {"chacha20", make_chacha20, "", "The ChaCha20 key stream: the control",
   "8 key words, then 4 of counter and nonce"},

  {"glibc-rand glibc-random", make_lagged_fibonacci, "r=3,k=31",
   "rand() and random() of glibc: the top 31 bits of 32", kLastWords, "", 31},
  {"msvc-rand", make_lcg, "m=2^31,a=214013,c=2531011",
   "rand() of Microsoft's C library: the top 15 bits", "x", "", 15},
  {"java-random", make_lcg, "m=2^48,a=25214903917,c=11",
   "nextInt() of java.util.Random: the top 32 bits", "x", "", 32},
  {"dotnet-random", make_dotnet_random, "",
   "Next() of .NET's Random with a seed: x[n] = x[n-55] - x[n-34] mod 2^31-1",
   "the last 55 values, oldest first"},
  {"v8-math-random", make_v8_math_random, "",
   "Math.random() of Node.js and Chrome, as the integers behind its doubles",
   "s0, s1, before the current block of 64 values",
   "output: 52 top bits of the state (default, as in Node.js 20 and 22), 53 (Node.js 24) or sum "
   "(Node.js 26); taken: values of the block that are used up (0)"},
  {"go-math-rand", make_go_math_rand, "",
   "Go's math/rand with a seed: x[n] = x[n-607] + x[n-273]", "the last 607 values, oldest first",
   "w: 63 for Int63 (default), or 64 for Uint64"},
  {"python-random", make_mt19937, "",
   "getrandbits(32) of Python's random: mt19937, seeded in its own way", "624 words, oldest first"},
};
// clang-format on

}  // namespace rngscope::engines

namespace rngscope {
namespace {

using engines::kRows;
using engines::Row;

struct Entry {
  const Row* row;
  std::vector<std::string_view> names;
  std::vector<Parameter> parameters;
  const seedings::Offer* offer = nullptr;
};

Entry entry_of(const Row& row) {
  Entry entry{&row, split(row.names, ' '), {}};
  entry.offer = seedings::offer_for(entry.names[0]);
  for (const auto item : split(row.parameters, ';')) {
    const std::size_t colon = item.find(':');
    if (colon == std::string_view::npos) continue;
    entry.parameters.push_back(
        {std::string{trim(item.substr(0, colon))}, std::string{trim(item.substr(colon + 1))}});
  }
  entry.parameters.push_back({"state", fmt::format("in place of a seed: {}", row.state)});
  if (const auto* const offer = entry.offer) {
    entry.parameters.push_back(
        {"seeding", fmt::format("hashed (default), {}or reference: {}",
                                offer->numpy != nullptr ? "numpy, " : "", offer->origin)});
  }
  entry.parameters.push_back({"bits", "keep only so many top bits"});
  entry.parameters.push_back({"stream", "stream number, from 0, if it can jump"});
  entry.parameters.push_back({"substream", "substream number, from 0, if it can jump"});
  return entry;
}

const std::vector<Entry>& entries() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> list(std::size(kRows));
    std::ranges::transform(kRows, list.begin(), entry_of);
    return list;
  }();
  return all;
}

const Entry* find_entry(std::string_view spec) {
  std::string name = Spec::name_of(spec);
  std::ranges::replace(name, '_', '-');
  for (const Entry& entry : entries()) {
    if (std::ranges::find(entry.names, name) != entry.names.end()) return &entry;
  }
  return nullptr;
}

/// Null for the hashed seeding.
seedings::Method* chosen_seeding(const Entry& entry, const Spec& spec) {
  if (!spec.has("seeding")) return nullptr;
  if (entry.offer == nullptr) {
    refuse(
        "{} has no reference code that takes a seed; to repeat another implementation, give "
        "state= ({})",
        spec.name(), entry.row->state);
  }
  if (spec.has("state")) refuse("{}: give state or seeding, not both", spec.name());
  std::vector<std::pair<std::string, seedings::Method*>> methods{
      {"hashed", nullptr}, {"reference", entry.offer->reference}};
  if (entry.offer->numpy != nullptr) methods.emplace_back("numpy", entry.offer->numpy);
  return spec.choice("seeding", methods);
}

void move_to_stream(Generator& generator, const Spec& spec, bool has_taken_stream) {
  const bool to_stream = spec.has("stream") && !has_taken_stream;
  if (!to_stream && !spec.has("substream")) return;
  const auto plan = generator.stream_plan();
  if (!plan ||
      !generator.skip_streams(to_stream ? spec.integer("stream", 0, plan->last_stream()) : 0,
                              spec.integer_or("substream", 0, 0, plan->last_substream()))) {
    refuse("{} cannot jump ahead, so it has no streams; give each run its own --seed", spec.name());
  }
}

}  // namespace

std::unique_ptr<Generator> make_generator(std::string_view spec, std::uint64_t seed) {
  const Entry* entry = find_entry(spec);
  if (entry == nullptr) {
    refuse_unknown("generator", Spec::name_of(spec), generator_names(),
                   "`rngscope list` shows them all.");
  }
  Spec parsed{spec};
  seedings::Method* const method = chosen_seeding(*entry, parsed);
  parsed.require_known_keys(entry->parameters);
  if (const auto preset = entry->row->preset; !preset.empty()) {
    parsed = Spec{fmt::format("{}{}{}", spec, spec.find(':') == spec.npos ? ':' : ',', preset)};
  }
  Seeding seeding{parsed, seed, method != nullptr ? method(parsed, seed) : seedings::State{}};
  auto generator = entry->row->make(parsed, seeding);
  move_to_stream(
      *generator, parsed,
      method != nullptr && method == entry->offer->reference && entry->offer->takes_stream);
  if (const int bits = entry->row->top_bits; bits != 0)
    generator = keep_top_bits(std::move(generator), bits);
  if (!parsed.has("bits")) return generator;
  const int full = generator->range().bits();
  const auto bits = static_cast<int>(parsed.integer("bits", 1, full));
  return bits == full ? std::move(generator) : keep_top_bits(std::move(generator), bits);
}

bool is_generator(std::string_view spec) { return find_entry(spec) != nullptr; }

std::string generator_name(std::string_view spec) {
  const Entry* const entry = find_entry(spec);
  return entry == nullptr ? "" : std::string{entry->names[0]};
}

std::vector<std::string> generator_names() {
  std::vector<std::string> names;
  for (const Entry& entry : entries()) {
    names.insert(names.end(), entry.names.begin(), entry.names.end());
  }
  return names;
}

Catalog generator_catalog() {
  Catalog catalog;
  catalog.reserve(entries().size());
  for (const auto& [row, names, parameters, offer] : entries()) {
    std::string summary{row->summary};
    if (!row->preset.empty()) summary += fmt::format(" ({})", row->preset);
    const std::vector<std::string> aliases(names.begin() + 1, names.end());
    if (!aliases.empty()) summary += "; also " + join(aliases, ", ");
    catalog.push_back({std::string{names[0]}, summary, parameters});
  }
  return catalog;
}

}  // namespace rngscope
