#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "rngscope/generators/inputs/data_format.hpp"
#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/generators/point_sets/point_set.hpp"
#include "rngscope/generators/source.hpp"
#include "rngscope/generators/variates/laws.hpp"

/// Numbers in the formats that rngscope and other batteries read. A format that cannot hold them
/// throws Error.
namespace rngscope {

struct WriteRequest {
  DataFormat format{DataFormat::Kind::text};
  std::optional<std::uint64_t> count;  ///< Values, or points, to write. Absent: all there are.
  bool pack = false;                   ///< Fill every bit of each binary word.
  /// Takes each block of output, and returns false if it wants no more.
  std::function<bool(std::string_view)> sink;
  char separator = ' ';  ///< Between the coordinates of a point in text.
};

/// Values are written as they are if the format holds them. Otherwise their bits are cut into
/// words: low part first in a little-endian format whose size divides theirs, else highest bit
/// first. The float formats give reals in [0, 1).
void write_words(Source& source, const WriteRequest& request);
void write_variates(const Law& law, Source& source, const WriteRequest& request);
void write_rows(const RowLaw& law, Source& source, const WriteRequest& request);
/// As text, a point is a line.
void write_points(const PointSet& points, const WriteRequest& request);

}  // namespace rngscope
