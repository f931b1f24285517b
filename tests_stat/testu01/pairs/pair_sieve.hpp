#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

/// Rules out nearly all distant pairs of points, from one byte of a few coordinates of each.
namespace rngscope::testu01 {

/// The numbers of bytes that a sketch may have.
inline constexpr std::array<std::size_t, 4> kSketchSizes{2, 3, 4, 7};
/// So many bytes after a plane's last point may be loaded.
inline constexpr std::size_t kSketchPadding = 256;

/// Byte j of point i is bytes[j * stride + i]. Those of a close pair differ by at most `reach`,
/// modulo 256.
struct Sketches {
  std::vector<std::uint8_t> bytes;
  std::size_t planes = 0;
  std::size_t stride = 0;
  int reach = 0;
};

struct PointRun {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

using PointPair = std::array<std::uint32_t, 2>;

/// Appends the pairs that may be close, of a point in the first run and a later one in any run.
void sieve_pairs(const Sketches& sketches, std::span<const PointRun> runs,
                 std::vector<std::uint8_t>& scratch, std::vector<PointPair>& survivors);

}  // namespace rngscope::testu01
