#include "rngscope/analysis/lattice/dual_lattice.hpp"

#include <algorithm>
#include <utility>

#include "rngscope/core/modular.hpp"

namespace rngscope {

DualLattice::Combination DualLattice::combine(const BigInt& p, const Combination& left,
                                              const BigInt& q, const Combination& right) const {
  const auto mix = [&](const std::vector<BigInt>& x, const std::vector<BigInt>& y) {
    std::vector<BigInt> sum(std::max(x.size(), y.size()));
    for (std::size_t i = 0; i < sum.size(); ++i) {
      if (i < x.size() && x[i] != 0) sum[i] = p * x[i];
      if (i < y.size() && y[i] != 0) sum[i] += q * y[i];
      if (sum[i] != 0) sum[i] = residue(sum[i], modulus_);
    }
    return sum;
  };
  return {mix(left.form, right.form), mix(left.weights, right.weights)};
}

void DualLattice::add_coordinate(std::vector<BigInt> form) {
  // Eliminating the new form gives the least multiple of it that the earlier ones can cancel.
  Combination rest{std::move(form), std::vector<BigInt>(basis_.size() + 1)};
  rest.weights.back() = 1;
  BigInt multiple = 1;
  for (std::size_t column = 0; column < rest.form.size(); ++column) {
    const BigInt entry = rest.form[column];
    if (entry == 0) continue;
    Combination& row = echelon_[column];
    const BigInt pivot = row.form.empty() ? modulus_ : row.form[column];
    BigInt divisor;
    BigInt p;
    BigInt q;
    mpz_gcdext(divisor.get_mpz_t(), p.get_mpz_t(), q.get_mpz_t(), pivot.get_mpz_t(),
               entry.get_mpz_t());
    Combination cleared = combine(-entry / divisor, row, pivot / divisor, rest);
    if (divisor != pivot) row = combine(p, row, q, rest);
    rest = std::move(cleared);
    multiple *= pivot / divisor;
  }
  rest.weights.back() = multiple;
  for (auto& vector : basis_) vector.emplace_back();
  basis_.push_back(std::move(rest.weights));
  log2_density_ += log2_of(multiple);
}

}  // namespace rngscope
