#include "rngscope/generators/point_sets/files/point_file.hpp"

#include <filesystem>
#include <numeric>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/npy.hpp"
#include "rngscope/generators/point_sets/files/coordinate_table.hpp"
#include "rngscope/generators/point_sets/files/parameter_file.hpp"
#include "rngscope/generators/point_sets/lattice_points.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

void require_dimension(const std::string& path, std::size_t wanted, std::size_t available) {
  if (wanted > available) {
    refuse("{} has {} dimensions, not {}; lower s", excerpt(path), available, wanted);
  }
}

PointSetPtr points_of(ParameterFile file, const PointFileRequest& request) {
  const std::string description = file.description + " from a file";
  if (auto* rule = std::get_if<LatticeRule>(&file.parameters)) {
    if (rule->n == 0 && !request.size) {
      refuse(
          "{} holds a lattice vector, but its name does not give n; add it, as in "
          "points:PATH,n=2^20",
          excerpt(request.path));
    }
    const std::uint64_t n = request.size.value_or(rule->n);
    if (rule->n % n != 0) {
      refuse("{} holds a lattice of {} points; n must divide that, and {} does not",
             excerpt(request.path), rule->n, n);
    }
    return lattice_points({n, std::move(rule->z)}, description);
  }
  if (auto* net = std::get_if<DigitalNet>(&file.parameters)) {
    const std::uint64_t n = request.size.value_or(net_capacity(*net));
    return net_points(std::move(*net), n, description);
  }
  const std::uint64_t n = request.size.value_or(file.size.value_or(kUsualSobolPoints));
  const auto& directions = std::get<std::vector<SobolDirections>>(file.parameters);
  return net_points(in_gray_order(sobol_net(directions, digits_needed(n, 2))), n, description);
}

PointSetRecipe first_points(const PointSetPtr& points, const PointFileRequest& request) {
  if (request.size > points->size()) {
    refuse("{} has {} points, not {}; lower n", excerpt(request.path), points->size(),
           *request.size);
  }
  return {point_range(points, 0, request.size.value_or(points->size()))};
}

PointSetRecipe read_all_coordinates(const PointFileRequest& request) {
  auto stream = open_file_bytes(request.path);
  if (stream->peek(kNpyMagic.size()) == kNpyMagic) {
    return first_points(read_coordinate_array(std::move(stream)), request);
  }
  TextLines lines{std::move(stream)};
  auto file = read_parameter_file(lines, std::filesystem::path{request.path}.filename().string());
  if (!file) return first_points(read_coordinate_table(lines), request);
  ParameterFileNotes notes = file->notes;
  if (request.size || request.dimension) notes.merit.reset();
  return {.points = points_of(std::move(*file), request), .parameter_file = std::move(notes)};
}

}  // namespace

PointSetRecipe read_point_file(const PointFileRequest& request) {
  PointSetRecipe recipe = read_all_coordinates(request);
  if (request.dimension) {
    require_dimension(request.path, *request.dimension, recipe.points->dimension());
    std::vector<std::size_t> leading(*request.dimension);
    std::iota(leading.begin(), leading.end(), 0);
    recipe.points = recipe.points->project(leading);
  }
  return recipe;
}

std::vector<SobolDirections> read_sobol_file(const std::string& path, std::size_t dimension) {
  TextLines lines{open_file_bytes(path)};
  auto file = read_parameter_file(lines, {});
  auto* directions = file ? std::get_if<std::vector<SobolDirections>>(&file->parameters) : nullptr;
  if (directions == nullptr) {
    refuse("{} has no Sobol' direction numbers; for other files, write points:PATH", lines.name());
  }
  require_dimension(path, dimension, directions->size());
  directions->resize(dimension);
  return std::move(*directions);
}

}  // namespace rngscope
