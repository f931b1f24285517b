#pragma once

#include <memory>
#include <string>

#include "rngscope/generators/inputs/reals.hpp"

namespace rngscope {

/// Reals in [0, 1] as the integers that they carry, or scaled to `declared`; or else whole numbers
/// that were stored as floats. Any other value throws an Error that starts with `name`.
[[nodiscard]] std::unique_ptr<InputSource> reals_as_words(std::unique_ptr<RealReader> reals,
                                                          std::string name,
                                                          const Declaration& declared);

}  // namespace rngscope
