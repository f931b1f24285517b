#pragma once

#include <optional>

#include "rngscope/generators/open_source.hpp"
#include "rngscope/tests_stat/streams/streams.hpp"

namespace rngscope {

/// Whether the source is a generator or plugin with a seed, jumps or splits, or a command with
/// {seed}. Reads no input and starts no command. Throws Error on a bad generator or plugin.
[[nodiscard]] bool can_test_streams(const SourceRequest& request);

/// Completes the options for this source by trying it: a command that refuses large seeds gets
/// fewer seed bits, and a source that is slow to start gets as many seeds as fit in `seconds`.
/// A run with the result is reproducible. Throws Error unless can_test_streams().
[[nodiscard]] StreamOptions plan_streams(const SourceRequest& request, StreamOptions options,
                                         std::optional<double> seconds = {});

/// Tests seeding, jumps and splits, with options from plan_streams().
[[nodiscard]] Report test_planned_streams(const SourceRequest& request,
                                          const StreamOptions& options);

}  // namespace rngscope
