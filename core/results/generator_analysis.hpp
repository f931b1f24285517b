#pragma once

namespace rngscope {

struct GeneratorAnalysis {};

}  // namespace rngscope
