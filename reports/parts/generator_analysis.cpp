#include "rngscope/reports/parts/part.hpp"

namespace rngscope {

const Part kGeneratorAnalysisPart{};

}  // namespace rngscope
