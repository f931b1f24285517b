#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kValidationPart{};

}  // namespace rngscope
