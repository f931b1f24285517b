#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace rngscope {

/// The known name that `name` mistypes, abbreviates or is another word for, if there is one.
[[nodiscard]] std::optional<std::string> name_meant(std::string_view name,
                                                    std::span<const std::string> known);

}  // namespace rngscope
