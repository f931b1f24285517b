#pragma once

#include <map>
#include <vector>

#include "rngscope/analysis/lattice/reduction.hpp"

namespace rngscope {

/// The integer vectors h with h[0] y[0] + h[1] y[1] + ... = 0 mod m for every state, where each
/// coordinate y[j] is a linear form in the state. It grows by one coordinate at a time and keeps
/// its basis reduced. The modulus need not be prime.
class DualLattice {
 public:
  explicit DualLattice(BigInt modulus) : modulus_{std::move(modulus)} {}

  /// `form` holds the coordinate's weight on each value of the state.
  void add_coordinate(std::vector<BigInt> form);
  void reduce() { lll_reduce(basis_); }
  [[nodiscard]] std::vector<BigInt> shortest_vector() { return reduce_and_find_shortest(basis_); }

  /// Of the number of distinct points, which is the determinant of the basis.
  [[nodiscard]] double log2_density() const { return log2_density_; }

 private:
  /// A combination of the coordinates, and the form that it adds up to.
  struct Combination {
    std::vector<BigInt> form;
    std::vector<BigInt> weights;
  };

  [[nodiscard]] Combination combine(const BigInt& p, const Combination& left, const BigInt& q,
                                    const Combination& right) const;

  BigInt modulus_;
  IntegerBasis basis_;
  double log2_density_ = 0;
  /// The forms so far in Hermite normal form, by first column. A missing row is m times a unit.
  std::map<std::size_t, Combination> echelon_;
};

}  // namespace rngscope
