#pragma once

#include "rngscope/generators/point_sets/point_set.hpp"

/// The generating matrices of named nets; `net_points` turns them into points.
namespace rngscope {

inline constexpr std::size_t kBuiltInSobolDimensions = 3667;
inline constexpr unsigned kMaxNetBase = 1U << 20;

/// One coordinate of a Sobol' sequence. The default, of degree 0, is van der Corput's.
struct SobolDirections {
  std::uint64_t polynomial = 1;        ///< Bit k is the coefficient of x^k.
  std::vector<std::uint64_t> initial;  ///< m_1 to m_degree: odd, with m_k < 2^k.
};

/// The first coordinates of Joe and Kuo's new-joe-kuo-6.21201, from Boost's table.
/// Throws Error above kBuiltInSobolDimensions.
[[nodiscard]] std::vector<SobolDirections> joe_kuo_directions(std::size_t dimension);

/// Throws Error, naming the coordinate, unless the numbers are as SobolDirections says.
void check_directions(const SobolDirections& directions, std::size_t coordinate);

/// The first 2^columns points, in natural order. Throws Error on a bad direction number.
[[nodiscard]] DigitalNet sobol_net(std::span<const SobolDirections> directions, int columns);

/// Puts the coordinate i/n before the others, where n = base^columns.
[[nodiscard]] DigitalNet with_index_coordinate(DigitalNet net);

/// Matrix j is the j-th power of Pascal's, so coordinates repeat if the base is below `dimension`.
[[nodiscard]] DigitalNet faure_net(unsigned base, std::size_t dimension, int columns);

/// Coordinate j of point i is the first m digits of i(x) z_j(x) / modulus(x), where m is the degree
/// of the modulus. A polynomial is written as its value at x = base.
[[nodiscard]] DigitalNet polynomial_lattice(unsigned base, std::uint64_t modulus,
                                            std::span<const std::uint64_t> z);

/// Throws Error unless the base is prime, and the matrices equally wide and within their digits.
void check_net(const DigitalNet& net);

}  // namespace rngscope
