#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/analysis/period/cycle.hpp"
#include "rngscope/core/results/generator_analysis.hpp"
#include "rngscope/core/stop.hpp"
#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {

inline constexpr std::size_t kDefaultSpectralDimension = 8;
inline constexpr std::uint64_t kMaxProjectionSpan = 1024;
inline constexpr std::uint64_t kMaxFactorEffort = 1'000'000;
/// The largest modulus of an LCG that stands for a generator with carry has this many bits.
inline constexpr std::size_t kMaxCarryModulusBits = 16'384;

struct GeneratorAnalysisOptions {
  std::optional<std::size_t> dimensions;  ///< Of the spectral test, up to 48.
  std::vector<std::uint64_t> indices;     ///< Test these outputs in place of successive ones.
  std::optional<std::uint64_t> span;      ///< Of the search for the worst projection; 0 skips it.
  std::uint64_t factor_effort = 1;        ///< About the seconds that factoring may take.
  CycleFinder cycle_finder = CycleFinder::brent;
  Stop stop;
};

/// False if the generator is past the size that analyze_generator takes.
[[nodiscard]] bool is_within_analysis_limits(const Generator& generator);

/// Period, spectral test and equidistribution, as far as each applies. If stopped, it returns what
/// it has. Throws Error before any work if an option or the generator is past a limit.
[[nodiscard]] GeneratorAnalysis analyze_generator(const Generator& generator,
                                                  const GeneratorAnalysisOptions& options = {});

}  // namespace rngscope
