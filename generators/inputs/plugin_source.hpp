#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Loads a shared library that implements rngscope/plugin.h. Throws Error if it does not.
[[nodiscard]] std::unique_ptr<Source> open_plugin(const std::string& path, std::uint64_t seed);

/// Checks the `got` values that someone else's code says it wrote. `label` starts the Error.
void require_within(Range range, std::span<const std::uint64_t> values, std::size_t got,
                    const std::string& label);

}  // namespace rngscope
