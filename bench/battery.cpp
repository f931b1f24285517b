// Speed of each test of the standard battery, on blocks in memory, and of the battery as a whole.
// `cost_ms` is what the test adds to a 4 GiB run at its share.
#include <benchmark/benchmark.h>

#include <bit>

#include "cpu_time.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/tests_stat/batteries/tables.hpp"
#include "rngscope/tests_stat/battery.hpp"
#include "rngscope/tests_stat/runner/pipeline.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kRunBytes = 4 * kGiB;

const char* generator_of_width(std::int64_t bits) { return bits == 32 ? "pcg32" : "sfc64"; }

/// One row alone, on fresh blocks; only the time inside the test counts.
void one_test(benchmark::State& state, const TestRow& row) {
  const auto source = make_generator(generator_of_width(state.range(0)), 1);
  const auto buffer = std::make_unique<BlockBuffer>();
  std::uint64_t taken = 0;
  double seconds = 0;
  while (state.KeepRunning()) {
    WordReader reader{*source};
    const auto test = row.make(reader.layout());
    for (std::uint64_t index = 0; index < kRunBytes / kBlockBytes && !test->satisfied(); ++index) {
      if (index * kBlockBytes < test->minimum_bytes() || takes_block(row.share, index, 0)) {
        const Block block = reader.read(*buffer, kBlockBytes);
        seconds += bench::cpu_seconds_of([&] { test->consume(block); });
        taken += kBlockBytes;
      }
      if (std::has_single_bit(index + 1) || test->satisfied())
        seconds += bench::cpu_seconds_of([&] { benchmark::DoNotOptimize(test->statistics()); });
    }
    state.SetIterationTime(seconds);
  }
  state.counters["GB/s"] = 1e-9 * static_cast<double>(taken) / seconds;
  state.counters["MiB"] = static_cast<double>(taken) / kMiB;
  state.counters["cost_ms"] = 1e3 * seconds;
}

/// Includes the generator, whose own time is shown beside it.
void whole_battery(benchmark::State& state) {
  const auto source = make_generator(generator_of_width(state.range(0)), 1);
  Report report;
  while (state.KeepRunning()) {
    report = run_battery(*source, {.run = {.threads = static_cast<int>(state.range(1))}});
  }
  state.counters["GB/s"] = 1e-9 * static_cast<double>(report.bytes) / report.seconds;
  state.counters["generator_ms"] =
      1e3 * static_cast<double>(report.bytes) / *report.source_bytes_per_second;
}

}  // namespace
}  // namespace rngscope

int main(int argc, char** argv) {
  for (const rngscope::TestRow& row : rngscope::standard_rows()) {
    benchmark::RegisterBenchmark(row.label.test.c_str(), rngscope::one_test, row)
        ->ArgName("bits")
        ->Arg(32)
        ->Arg(64)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RegisterBenchmark("standard", rngscope::whole_battery)
      ->ArgNames({"bits", "threads"})
      ->ArgsProduct({{32, 64}, {1, 2}})
      ->Iterations(1)
      ->MeasureProcessCPUTime()
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
