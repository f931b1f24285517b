#pragma once

#include <memory>

#include "rngscope/generators/engines/generator.hpp"

namespace rngscope {

/// The generator's outputs scaled down to `bits` bits, fewer than it has.
[[nodiscard]] std::unique_ptr<Generator> keep_top_bits(std::unique_ptr<Generator> generator,
                                                       int bits);

}  // namespace rngscope
