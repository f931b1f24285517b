#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kPointSetPart{};

}  // namespace rngscope
