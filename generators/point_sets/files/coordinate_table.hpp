#pragma once

#include "rngscope/generators/point_sets/files/text_lines.hpp"
#include "rngscope/generators/point_sets/point_set.hpp"

/// Points given by their coordinates, which must lie in [0, 1].
namespace rngscope {

/// One point a line. Titles, a header, empty rows, a column of row numbers and columns of labels
/// are passed over; anything else that is not a coordinate throws Error with its line.
[[nodiscard]] PointSetPtr read_coordinate_table(TextLines& lines);

/// An array of shape (n, s) or (n).
[[nodiscard]] PointSetPtr read_coordinate_array(std::unique_ptr<ByteStream> stream);

}  // namespace rngscope
