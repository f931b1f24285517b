#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "rngscope/analysis/identify/outputs.hpp"

namespace rngscope {

/// More values than these do not help.
inline constexpr std::size_t kValuesForNaming = 10'000;

struct Naming {
  std::optional<Structure> generator;
  /// Why there is none, if the input was too short or one state explains only its start.
  std::optional<std::string> caveat;
};

/// Tries to find the state of each well-known generator from a source's first values. A generator
/// is named only if it then gives at least 96 bits that had no part in that, and all before them.
[[nodiscard]] Naming name_generator(const Outputs& outputs);

}  // namespace rngscope
