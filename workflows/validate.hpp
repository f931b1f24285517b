#pragma once

#include "rngscope/core/results/report.hpp"
#include "rngscope/core/run_options.hpp"
#include "rngscope/generators/open_source.hpp"

namespace rngscope {

/// Runs samplers and models on a generator, an outside source or a point set, and judges their
/// answers: see validate_generator() and validate_points(). Throws Error on a bad spec or input.
[[nodiscard]] Report validate_source(const SourceRequest& request, const RunOptions& options = {});

}  // namespace rngscope
