#pragma once

#include "rngscope/analysis/point_sets/point_study.hpp"

namespace rngscope {

/// Adds the t-value and the equidistributed partitions: from the matrices of a whole net, or
/// counted from p^m points. If one point of a net is missing, it adds that defect.
void measure_net_quality(PointStudy& study, PointSetAnalysis& analysis);

}  // namespace rngscope
