#include <gtest/gtest.h>

#include <memory>

#include "rngscope/tests_stat/calibration.hpp"
#include "rngscope/tests_stat/runner/word_reader.hpp"
#include "rngscope/tests_stat/streaming/compact_counts.hpp"
#include "rngscope/tests_stat/streaming/residues.hpp"
#include "tests_stat/battery/sources.hpp"

namespace rngscope {
namespace {

template <class Loaded, class... Fields>
void load(Loaded& loaded, Fields... fields) {
  Archive saved;
  saved(fields...);
  Archive loading{saved.bytes()};
  loaded.fields(loading);
}

TEST(Counters, OfResiduesPass32Bits) {
  const auto source = make_generator("pcg32", 1);
  WordReader reader{*source};
  streaming::Residues residues{{.modulus = 3, .window = 2}, reader.layout()};
  // About 7282 more for each cell: some pass 2^32, and some do not.
  constexpr std::uint64_t kCount = (std::uint64_t{1} << 32) - 65534 / 9;
  load(residues, std::vector<std::uint8_t>(9), std::vector<std::uint64_t>(9, kCount),
       streaming::Candidates{3});
  const auto buffer = std::make_unique<BlockBuffer>();
  residues.consume(reader.read(*buffer, kBlockBytes));
  EXPECT_LT(residues.statistics().at(0).value, 1);
}

TEST(Counters, ThatAreCompactPass40Bits) {
  streaming::CompactCounts counts{1};
  load(counts, std::vector<std::uint8_t>{255}, std::vector<std::uint64_t>{0xffffffff00});
  counts.add(1, [](auto count) { count(0); });
  EXPECT_EQ(counts.values<std::uint64_t>().at(0), std::uint64_t{1} << 40);
}

// Most of these bits are padding, and a padding common to all seeds gives them all one p-value.
TEST(Padding, DiffersBetweenSeeds) {
  for (const int bits : {33, 40}) {
    const auto trial = [bits](std::uint64_t run, const RunOptions& options) {
      const auto source = make_generator("pcg64-dxsm:bits=" + std::to_string(bits), run);
      return run_battery(*source, {.run = options});
    };
    const Report report =
        calibrate(trial, RNGSCOPE_SANITIZED ? 4 : 100,
                  {.alpha = 1e-4, .max_bytes = kMiB, .only = {"value-frequency"}});
    EXPECT_EQ(report.verdict, Verdict::pass) << test::failures_in(report);
  }
}

}  // namespace
}  // namespace rngscope
