#pragma once

namespace rngscope {

struct Fit {};

}  // namespace rngscope
