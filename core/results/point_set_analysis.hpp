#pragma once

namespace rngscope {

struct PointSetAnalysis {};

}  // namespace rngscope
