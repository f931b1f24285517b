#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kFitPart{};

}  // namespace rngscope
