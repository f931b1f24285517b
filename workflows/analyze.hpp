#pragma once

#include <string_view>

#include "rngscope/analysis/analyze_generator.hpp"
#include "rngscope/analysis/analyze_point_set.hpp"
#include "rngscope/core/results/report.hpp"
#include "rngscope/generators/open_source.hpp"

namespace rngscope {

/// The request's `stop` takes the place of the one in each of these.
struct AnalyzeOptions {
  GeneratorAnalysisOptions generator;
  PointSetOptions point_set;
};

/// Whether the spec is of a point set, or of a built-in generator within the analyses' limits.
/// Throws Error if a generator's parameters are bad.
[[nodiscard]] bool can_analyze(std::string_view spec);

/// What the parameters of a generator or point set prove. The report judges nothing, so it has no
/// `alpha`. An outside source is not opened: its report only says that it has no parameters.
[[nodiscard]] Report analyze_source(const SourceRequest& request,
                                    const AnalyzeOptions& options = {});

}  // namespace rngscope
