// Block speed of the built-in generators, and of the standard library's engines beside them.
#include <benchmark/benchmark.h>

#include <random>

#include "rngscope/generators/engine_source.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/generators/streams.hpp"

namespace rngscope {
namespace {

/// Bytes are those of the words that a battery reads: 4 for up to 32 bits, else 8.
void fill_blocks(benchmark::State& state, Source& source) {
  constexpr std::size_t kBytes = 1 << 16;
  std::vector<std::uint32_t> narrow(kBytes / 4);
  std::vector<std::uint64_t> wide(kBytes / 8);
  const bool is_narrow = source.range().max >> 32 == 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(is_narrow ? source.fill32(narrow) : source.fill(wide));
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(kBytes));
}

template <class Engine>
void standard(benchmark::State& state) {
  EngineSource source{Engine{}};
  fill_blocks(state, source);
}
BENCHMARK(standard<std::minstd_rand>);
BENCHMARK(standard<std::mt19937>);
BENCHMARK(standard<std::mt19937_64>);
BENCHMARK(standard<std::ranlux24>);

void next_substream(benchmark::State& state) {
  RandomStream stream{"mrg32k3a"};
  while (state.KeepRunning()) {
    stream.reset_next_substream();
    benchmark::DoNotOptimize(stream.next_double());
  }
}
BENCHMARK(next_substream);

void register_generators() {
  std::vector<std::string> specs{"lcg:m=2^64-59,a=13891176665706064842",
                                 "lcg:m=2^128,a=0xdb36357734e34abb0050d0761fcdfc15,c=1",
                                 "lcg:m=2^127-1,a=2^100+12345",
                                 "mrg:m=2^31-1,a=5/0/7",
                                 "mwc:a=4294957665",
                                 "tausworthe:k=31/29/28,q=13/2/3,s=12/4/17"};
  for (const CatalogEntry& entry : generator_catalog()) {
    const std::string& first = entry.parameters[0].key;
    if (first == "state" || first == "w") specs.push_back(entry.name);
  }
  for (const std::string& spec : specs) {
    benchmark::RegisterBenchmark(spec.c_str(), [spec](benchmark::State& state) {
      fill_blocks(state, *make_generator(spec, 1));
    });
  }
}

}  // namespace
}  // namespace rngscope

int main(int argc, char** argv) {
  rngscope::register_generators();
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
