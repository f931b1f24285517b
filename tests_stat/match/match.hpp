#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

struct MatchOptions {
  Opening opening;
  /// Values of the source for each seed; fewer are inconclusive. By default all of a file, and else
  /// up to a million, and 10,000 for each further seed.
  std::optional<std::uint64_t> count;
  std::optional<int> seed_bits;
  std::vector<Likeness> allowed;  ///< These count as equal.
  RunOptions run;
};

/// Compares two sources value by value. If either is a command with {seed} or was made by
/// of_seeded(), and both take seeds, many are tried after `opening.seed`.
/// Fills every field of the report but `source` and `command`.
[[nodiscard]] Report match_sources(const SourceSpec& reference, const SourceSpec& source,
                                   const MatchOptions& options);

}  // namespace rngscope
