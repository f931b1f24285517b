#pragma once

#include <vector>

#include "rngscope/core/results/generator_analysis.hpp"
#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

void add_generator_sections(const GeneratorAnalysis& analysis, std::vector<Section>& sections);
void add_generator_merits(const GeneratorAnalysis& analysis, std::vector<Merit>& merits);

/// The one with the lowest merit. There must be a figure.
[[nodiscard]] const SpectralFigure& worst_figure(const SpectralAnalysis& spectral);

}  // namespace rngscope
