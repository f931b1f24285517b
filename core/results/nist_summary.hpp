#pragma once

namespace rngscope {

struct NistSummary {};

}  // namespace rngscope
