#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace rngscope {

/// How many values shift_hint() makes use of.
inline constexpr std::size_t kValuesForShiftHint = std::size_t{1} << 16;

/// If the first values fail a discrete law but pass it once its parameters move it by a whole
/// number, a sentence that gives that law.
[[nodiscard]] std::optional<std::string> shift_hint(const std::string& law,
                                                    std::span<const double> first_values);

}  // namespace rngscope
