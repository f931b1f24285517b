#include "rngscope/core/version.hpp"

namespace rngscope {

std::string_view version() { return RNGSCOPE_VERSION; }

}  // namespace rngscope
