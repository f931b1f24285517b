#include "rngscope/analysis/point_sets/lattice_spectral.hpp"

#include <array>
#include <cmath>

#include "rngscope/analysis/lattice/reduction.hpp"

namespace rngscope {
namespace {

/// A triangular basis of the dual lattice, even if no component is invertible modulo n.
/// `combination` . z is kept equal, modulo n, to `divisor`: the gcd of n and the components so far.
IntegerBasis dual_basis(const BigInt& n, std::span<const std::uint64_t> z) {
  IntegerBasis basis(z.size(), std::vector<BigInt>(z.size()));
  std::vector<BigInt> combination(z.size());
  BigInt divisor = n;
  for (std::size_t j = 0; j < z.size(); ++j) {
    const BigInt component = to_big(z[j]);
    BigInt next;
    BigInt scale;
    mpz_gcdext(next.get_mpz_t(), scale.get_mpz_t(), combination[j].get_mpz_t(), divisor.get_mpz_t(),
               component.get_mpz_t());
    basis[j][j] = divisor / next;
    for (std::size_t i = 0; i < j; ++i) {
      basis[j][i] = -(component / next) * combination[i] % n;
      combination[i] = combination[i] * scale % n;
    }
    divisor = next;
  }
  return basis;
}

}  // namespace

PointSpectralFigure lattice_spectral(std::uint64_t n, std::span<const std::uint64_t> z) {
  const auto t = static_cast<int>(z.size());
  const BigInt nu2 = squared_norm(shortest_vector(dual_basis(to_big(n), z)));
  // Hermite's constants to the power t, for t from 2.
  constexpr std::array kHermite{4.0 / 3, 2.0, 4.0, 8.0, 64.0 / 3, 64.0, 256.0};
  const double best = std::pow(std::sqrt(kHermite.at(t - 2)) * static_cast<double>(n), 1.0 / t);
  return {t, nu2.get_str(), std::sqrt(nu2.get_d()) / best};
}

}  // namespace rngscope
