#include "rngscope/generators/point_sets/net_matrices.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/detail/sobol_table.hpp>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/point_sets/net_points.hpp"

namespace rngscope {
namespace {

void check_base(unsigned base) {
  if (base < 2 || base > kMaxNetBase || least_prime_factor(base) != base) {
    refuse("the base of a digital net must be a prime below 2^20, not {}", base);
  }
}

std::vector<std::uint64_t> sobol_matrix(const SobolDirections& directions, int columns) {
  const auto degree = static_cast<int>(directions.initial.size());
  std::vector<std::uint64_t> v(columns);
  for (int c = 0; c < columns; ++c) {
    if (degree == 0 || c < degree) {
      v[c] = (degree == 0 ? 1 : directions.initial[c]) << (kPointBits - 1 - c);
      continue;
    }
    v[c] = v[c - degree] >> degree;
    for (int k = 1; k <= degree; ++k) {
      if ((directions.polynomial >> (degree - k) & 1) != 0) v[c] ^= v[c - k];
    }
  }
  return v;
}

/// The first `count` coefficients of x^-1, x^-2... in z(x) / modulus(x), by long division.
std::vector<std::uint64_t> laurent_digits(std::uint64_t z, std::uint64_t modulus, unsigned base,
                                          int degree, int count) {
  std::vector<std::uint64_t> divisor(degree);
  std::vector<std::uint64_t> remainder(degree);
  for (int k = 0; k < degree; ++k, z /= base, modulus /= base) {
    divisor[k] = modulus % base;
    remainder[k] = z % base;
  }
  std::vector<std::uint64_t> digits(count);
  for (auto& digit : digits) {
    digit = remainder.back();
    for (int k = degree - 1; k >= 0; --k) {
      remainder[k] = ((k > 0 ? remainder[k - 1] : 0) + (base - digit) * divisor[k]) % base;
    }
  }
  return digits;
}

}  // namespace

std::vector<SobolDirections> joe_kuo_directions(std::size_t dimension) {
  using Table = boost::random::detail::qrng_tables::sobol;
  static_assert(Table::max_dimension >= kBuiltInSobolDimensions);
  if (dimension > kBuiltInSobolDimensions) {
    refuse(
        "the built-in Sobol' numbers end at {} dimensions; for {}, add file=PATH with a Joe-Kuo "
        "file",
        kBuiltInSobolDimensions, dimension);
  }
  std::vector<SobolDirections> directions(dimension);
  for (std::size_t j = 1; j < dimension; ++j) {
    auto& [polynomial, initial] = directions[j];
    polynomial = Table::polynomial(j - 1);
    initial.resize(std::bit_width(polynomial) - 1);
    for (std::size_t k = 0; k < initial.size(); ++k) initial[k] = Table::minit(j - 1, k);
  }
  return directions;
}

void check_directions(const SobolDirections& directions, std::size_t coordinate) {
  const auto degree = static_cast<std::size_t>(std::bit_width(directions.polynomial >> 1));
  if (directions.polynomial % 2 == 0 || directions.initial.size() != degree) {
    refuse("Sobol' coordinate {} needs an odd polynomial and {} direction numbers, not {}",
           coordinate, degree, directions.initial.size());
  }
  for (std::size_t k = 1; k <= degree; ++k) {
    const std::uint64_t m = directions.initial[k - 1];
    if (m % 2 == 0 || m >> k != 0) {
      refuse("Sobol' coordinate {0}: direction number m_{1} must be odd and below 2^{1}, not {2}",
             coordinate, k, m);
    }
  }
}

DigitalNet sobol_net(std::span<const SobolDirections> directions, int columns) {
  if (columns > kPointBits) refuse("a Sobol' set has at most 2^{} points", kPointBits);
  DigitalNet net{2, kPointBits};
  net.matrices.reserve(directions.size());
  for (const SobolDirections& coordinate : directions) {
    check_directions(coordinate, net.matrices.size() + 1);
    net.matrices.push_back(sobol_matrix(coordinate, columns));
  }
  return net;
}

DigitalNet with_index_coordinate(DigitalNet net) {
  std::vector<std::uint64_t> reflection(net.columns());
  for (int c = 0; c < net.columns(); ++c) {
    reflection[c] = integer_power(net.base, net.digits - net.columns() + c);
  }
  net.matrices.insert(net.matrices.begin(), std::move(reflection));
  return net;
}

DigitalNet faure_net(unsigned base, std::size_t dimension, int columns) {
  check_base(base);
  DigitalNet net{base, std::max(columns, 1)};
  net.matrices.assign(dimension, std::vector<std::uint64_t>(columns));
  for (std::size_t j = 0; j < dimension; ++j) {
    // Column c holds the coefficients of (x + j)^c.
    std::vector<std::uint64_t> power(net.digits);
    power[0] = 1;
    for (auto& column : net.matrices[j]) {
      for (const std::uint64_t digit : power) column = column * base + digit;
      for (int r = net.digits - 1; r >= 0; --r) {
        power[r] = (power[r] * j + (r > 0 ? power[r - 1] : 0)) % base;
      }
    }
  }
  return net;
}

DigitalNet polynomial_lattice(unsigned base, std::uint64_t modulus,
                              std::span<const std::uint64_t> z) {
  check_base(base);
  const int m = modulus > 2 * kMaxPoints ? 0 : digits_needed(modulus + 1, base) - 1;
  if (m < 1 || integer_power(base, m) > kMaxPoints || modulus / integer_power(base, m) != 1) {
    refuse(
        "the modulus {} must be a monic polynomial, of degree 1 or more and for at most 2^52 "
        "points; write it as its value at x = {}",
        modulus, base);
  }
  DigitalNet net{base, m};
  net.matrices.assign(z.size(), std::vector<std::uint64_t>(m));
  for (std::size_t j = 0; j < z.size(); ++j) {
    if (z[j] >= integer_power(base, m)) {
      refuse("component {} of the generating vector, {}, must be below {}^{}", j + 1, z[j], base,
             m);
    }
    const auto digits = laurent_digits(z[j], modulus, base, m, 2 * m);
    for (int c = 0; c < m; ++c) {
      for (int r = 0; r < m; ++r) net.matrices[j][c] = net.matrices[j][c] * base + digits[c + r];
    }
  }
  return net;
}

void check_net(const DigitalNet& net) {
  check_base(net.base);
  constexpr UInt128 kMaxScale = UInt128{1} << 64;
  UInt128 scale = 1;
  for (int r = 0; r < net.digits && scale <= kMaxScale; ++r) scale *= net.base;
  if (net.digits < 1 || scale > kMaxScale) {
    refuse("{} digits in base {} must be at least one and fit in 64 bits", net.digits, net.base);
  }
  if (net.matrices.empty()) refuse("a digital net needs at least one matrix");
  for (std::size_t j = 0; j < net.matrices.size(); ++j) {
    const auto& matrix = net.matrices[j];
    if (matrix.size() != net.matrices.front().size()) {
      refuse("matrix {} has {} columns, but matrix 1 has {}", j + 1, matrix.size(), net.columns());
    }
    for (const std::uint64_t column : matrix) {
      if (column >= scale) {
        refuse("matrix {} has the column {}, which needs more than {} digits in base {}", j + 1,
               column, net.digits, net.base);
      }
    }
  }
}

}  // namespace rngscope
