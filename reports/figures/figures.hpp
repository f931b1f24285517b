#pragma once

#include <span>
#include <string>
#include <vector>

#include "rngscope/core/results/report.hpp"
#include "rngscope/reports/document.hpp"

namespace rngscope {

/// Adds the sections of figures: evidence by family, p-values, bit positions, pairs and triples.
void add_report_figures(const Report& report, std::vector<Section>& sections);

/// One small plot for each family that was looked at more than once: its strongest evidence
/// against bytes read, a line for each report. `names` label the lines, if there are several.
[[nodiscard]] std::vector<Block> evidence_plots(std::span<const Report> reports,
                                                std::span<const std::string> names = {});

/// Successive pairs, in full and magnified, and triples. None if the report has too small a sample.
[[nodiscard]] std::vector<Plot> scatter_plots(const Report& report);

}  // namespace rngscope
