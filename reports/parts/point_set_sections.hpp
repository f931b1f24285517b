#pragma once

#include <vector>

#include "rngscope/core/results/point_set_analysis.hpp"
#include "rngscope/reports/document.hpp"

namespace rngscope {

void describe_point_set(const PointSetAnalysis& analysis, std::vector<Section>& sections);

/// "L2-star" for "l2_star", "wrap-around" for "wrap_around".
[[nodiscard]] std::string l2_title(std::string name);

}  // namespace rngscope
