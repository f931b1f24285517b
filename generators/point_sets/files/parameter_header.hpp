#pragma once

#include "rngscope/generators/point_sets/files/text_lines.hpp"
#include "rngscope/generators/point_sets/registry.hpp"

namespace rngscope {

enum class ParameterFormat {
  lattice,             ///< s, n, then z.
  kuo_lattice,         ///< Lines `j z_j`, with n only in the file's name.
  digital_net,         ///< [base,] s, columns or n, rows, then one matrix a line.
  polynomial_lattice,  ///< [base,] s, degree, modulus, then z.
  sobol,               ///< [s,] then the initial numbers of coordinates 2, 3...
  joe_kuo,             ///< [s,] then lines `j degree a m_1 ...`.
};

/// What the first lines of a file of parameters say about it.
struct ParameterHeader {
  ParameterFormat format = ParameterFormat::lattice;
  bool has_base_line = false;  ///< LDData has one, and LatNet Builder does not.
  std::size_t first_data_line = 1;
  std::optional<std::uint64_t> size;  ///< From LatNet Builder's command line.
  ParameterFileNotes notes;
};

/// By LDData's keyword, by LatNet Builder's comment, or else by the first numbers.
[[nodiscard]] std::optional<ParameterHeader> recognize_parameter_file(const TextLines& lines);

}  // namespace rngscope
