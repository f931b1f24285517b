#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "rngscope/core/catalog.hpp"
#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Starts the generator from a seed. Every source that it gives has the same range.
using SeededSource = std::function<std::unique_ptr<Source>(std::uint64_t seed)>;

struct StreamOptions {
  static constexpr std::size_t kFewestSeeds = 32;
  static constexpr std::size_t kDefaultSeeds = std::size_t{1} << 15;
  static constexpr std::size_t kMostSeeds = std::size_t{1} << 20;
  /// About how many times a run starts the generator, for each of `seeds` and besides.
  static constexpr std::size_t kStartsPerSeed = 5;
  static constexpr std::size_t kOtherStarts = 100;

  std::uint64_t first_seed = kDefaultSeed;
  std::optional<int> seed_bits;      ///< The generator takes seeds below 2^seed_bits; 64 if absent.
  std::optional<std::size_t> seeds;  ///< In each set of seeds; max_bytes may lower it.
  bool seeded = true;  ///< False if the generator ignores the seed, and has only jumps or splits.
  /// Each source is a process: several may be started at once, and none can jump or split.
  bool separate_processes = false;
  /// max_bytes bounds all that is read, and sets the length of the views. Every test runs, whatever
  /// keep_going says.
  RunOptions run;
};

/// Tests the relations between a generator's seeds, its jumps and its splits. A flaw that its
/// single stream shows too is not blamed on them. Throws Error if there are none of the three.
/// Fills every field of the report but `source` and `command`.
[[nodiscard]] Report run_stream_tests(const SeededSource& start, const StreamOptions& options = {});

/// Whether the source takes a seed, jumps or splits. It may be moved on.
[[nodiscard]] bool has_streams(Source& source);

/// The names that RunOptions::only takes.
[[nodiscard]] Catalog stream_test_catalog();

}  // namespace rngscope
