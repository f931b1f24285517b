#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kNistPart{};

}  // namespace rngscope
