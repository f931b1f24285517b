#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Loads a shared library that implements rngscope/plugin.h. Throws Error if it does not.
[[nodiscard]] std::unique_ptr<Source> open_plugin(const std::string& path, std::uint64_t seed);

}  // namespace rngscope
