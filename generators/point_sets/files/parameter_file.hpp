#pragma once

#include <variant>

#include "rngscope/generators/point_sets/files/text_lines.hpp"
#include "rngscope/generators/point_sets/net_matrices.hpp"
#include "rngscope/generators/point_sets/registry.hpp"

/// The parameter files of LDData, LatNet Builder, Joe and Kuo, and Kuo.
namespace rngscope {

struct ParameterFile {
  std::string description;
  /// A lattice's n is 0 if the file does not give it.
  std::variant<LatticeRule, DigitalNet, std::vector<SobolDirections>> parameters;
  std::optional<std::uint64_t> size;  ///< The number of points that the file was made for.
  ParameterFileNotes notes;
};

/// None, with nothing read, if the text is not such a file. Throws Error, with the line, if it is
/// one but is damaged.
[[nodiscard]] std::optional<ParameterFile> read_parameter_file(TextLines& lines,
                                                               std::string_view file_name);

}  // namespace rngscope
