#pragma once

#include "rngscope/generators/point_sets/point_set.hpp"

namespace rngscope {

/// Points in base 2 keep this many bits, so that each is an exact double below 1.
inline constexpr int kPointBits = 52;

/// base^columns, or the greatest power of the base within kMaxPoints.
[[nodiscard]] std::uint64_t net_capacity(const DigitalNet& net);

/// The first n points of a net. Throws Error if its matrices have too few columns.
[[nodiscard]] PointSetPtr net_points(DigitalNet net, std::uint64_t n,
                                     std::string description = "digital net");

/// The points of `net`, in base 2 with kPointBits digits, XORed with `shifts` and moved to the
/// middle of their last bit, so that no coordinate is 0.
[[nodiscard]] PointSetPtr shifted_binary_net(PointSetInfo info, const DigitalNet& net,
                                             std::vector<std::uint64_t> shifts);

/// The same net in base 2, with point i where point i XOR (i >> 1) was.
[[nodiscard]] DigitalNet in_gray_order(DigitalNet net);

/// The digits of a column, row 0 first.
[[nodiscard]] std::vector<unsigned> column_digits(const DigitalNet& net, std::uint64_t column);

}  // namespace rngscope
