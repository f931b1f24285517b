#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kStructurePart{};

}  // namespace rngscope
