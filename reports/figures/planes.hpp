#pragma once

#include <array>
#include <optional>
#include <span>

namespace rngscope {

/// h, such that h . (u[n], u[n+1], u[n+2]) is constant mod 1: the normal of parallel planes.
using PlaneNormal = std::array<int, 3>;

/// The shortest such h with every |h[i]| <= reach[i], found on the first values of the sample and
/// confirmed on the next. The grid that any source of few distinct values lies on does not count.
[[nodiscard]] std::optional<PlaneNormal> find_planes(std::span<const double> sample,
                                                     PlaneNormal reach);

}  // namespace rngscope
