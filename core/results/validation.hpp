#pragma once

namespace rngscope {

struct Validation {};

}  // namespace rngscope
