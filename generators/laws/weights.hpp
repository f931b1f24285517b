#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "rngscope/core/spec.hpp"

namespace rngscope {

/// The outcomes of a finite law, which are numbers or names.
struct Weights {
  std::vector<double> weights;
  std::vector<double> values;      ///< Increasing; empty if there are names.
  std::vector<std::string> names;  ///< In the order given.
};

/// Of a law `discrete` or `table`. Throws Error on a bad spec or file.
[[nodiscard]] Weights read_weights(const Spec& spec);
/// The file that a law reads, if any. Never throws.
[[nodiscard]] std::optional<std::filesystem::path> file_of_law(std::string_view spec);

}  // namespace rngscope
