#pragma once

#include <string_view>

namespace rngscope {

/// The release, as MAJOR.MINOR.PATCH.
[[nodiscard]] std::string_view version();

}  // namespace rngscope
