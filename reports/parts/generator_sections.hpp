#pragma once

#include <string>
#include <vector>

#include "rngscope/core/results/generator_analysis.hpp"
#include "rngscope/reports/document.hpp"

namespace rngscope {

void add_generator_sections(const GeneratorAnalysis& analysis, std::vector<Section>& sections);

/// "100", "2^19937-1", "at most about 2^1476.26".
[[nodiscard]] std::string period_text(const PeriodAnalysis& period);
/// "0.63359", "7.5e-150".
[[nodiscard]] std::string merit_text(const SpectralFigure& figure);
/// "M_8" for successive outputs, or "S{0, 40, 48}". There must be a figure.
[[nodiscard]] std::string merit_name(const SpectralAnalysis& spectral);
/// The one with the lowest merit. There must be a figure.
[[nodiscard]] const SpectralFigure& worst_figure(const SpectralAnalysis& spectral);

}  // namespace rngscope
