#pragma once

#include "rngscope/generators/point_sets/net_matrices.hpp"
#include "rngscope/generators/point_sets/registry.hpp"

namespace rngscope {

/// How much of a file to use; by default all of it.
struct PointFileRequest {
  std::string path;
  std::optional<std::uint64_t> size;
  std::optional<std::size_t> dimension;
};

/// Direction numbers alone fix no number of points.
inline constexpr std::uint64_t kUsualSobolPoints = 1024;

/// Recognises coordinates, as text or .npy, and the parameter files. Throws Error on a bad file.
[[nodiscard]] PointSetRecipe read_point_file(const PointFileRequest& request);

/// The first coordinates of a file of Sobol' direction numbers.
[[nodiscard]] std::vector<SobolDirections> read_sobol_file(const std::string& path,
                                                           std::size_t dimension);

}  // namespace rngscope
