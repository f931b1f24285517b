#include <algorithm>
#include <array>

#include "rngscope/analysis/period/period.hpp"

namespace rngscope {
namespace {

/// Above this degree, an order is known only where 2^k - 1 is prime.
constexpr std::size_t kMaxOrderDegree = 4096;
/// Every k between that degree and the longest lag allowed for which 2^k - 1 is prime.
constexpr std::array<std::size_t, 9> kMersenneExponents{4253,  4423,  9689,  9941, 11213,
                                                        19937, 21701, 23209, 44497};

/// gcd(power - x, polynomial). For power = x^(2^d), the factors whose degree divides d.
Gf2Polynomial fixed_part(Gf2Polynomial power, const Gf2Polynomial& polynomial) {
  power.add(Gf2Polynomial::of_terms({1}));
  return gcd(polynomial, std::move(power));
}

/// Rabin's test. Absent if stopped.
std::optional<bool> is_irreducible(const Gf2Polynomial& polynomial, const Stop& stop) {
  const std::size_t k = polynomial.degree();
  const Gf2Modulus modulus{polynomial};
  const Gf2Polynomial x = modulus.power_of_x(1);
  Gf2Polynomial power = x;
  for (std::size_t d = 1; d <= k; ++d) {
    if (stop.requested()) return std::nullopt;
    power = modulus.square(power);
    if (d < k && k % d == 0 && fixed_part(power, polynomial).degree() > 0) return false;
  }
  return power == x;
}

/// A multiple of the order of x, from the degrees of the irreducible factors.
Factorization order_multiple(Gf2Polynomial polynomial, Factorizer& factorizer) {
  Factorization multiple{.primes = {{2, bit_length(polynomial.degree())}}};
  const Gf2Modulus modulus{polynomial};
  Gf2Polynomial power = modulus.power_of_x(1);
  for (std::size_t d = 1; 2 * d <= polynomial.degree(); ++d) {
    power = modulus.square(power);
    Gf2Polynomial common = fixed_part(power, polynomial);
    if (common.degree() > 0) multiple.include(factorizer.factor_power_minus_one(2, d));
    for (; common.degree() > 0; common = gcd(polynomial, common)) {
      polynomial = polynomial.divide(common);
    }
  }
  multiple.include(factorizer.factor_power_minus_one(2, polynomial.degree()));
  return multiple;
}

/// The order of x modulo `minimal`, which divides `characteristic`; notes the conditions met.
std::optional<OrderBounds> polynomial_order(const Gf2Polynomial& characteristic,
                                            const Gf2Polynomial& minimal, Factorizer& factorizer,
                                            PeriodAnalysis& period) {
  const auto irreducible = is_irreducible(characteristic, factorizer.stop());
  if (!irreducible) return std::nullopt;
  period.conditions.push_back({"the characteristic polynomial is irreducible", *irreducible});
  const std::size_t k = characteristic.degree();
  const BigInt full = power_of_two(k) - 1;
  std::optional<OrderBounds> order;
  if (k <= kMaxOrderDegree) {
    const Gf2Modulus modulus{minimal};
    const Gf2Polynomial one = modulus.power_of_x(0);
    order = find_order(
        *irreducible ? factorizer.factor_power_minus_one(2, k)
                     : order_multiple(minimal, factorizer),
        [&](const BigInt& n) { return modulus.power_of_x(n) == one; }, factorizer.stop());
  } else if (*irreducible) {
    order = {full, std::ranges::binary_search(kMersenneExponents, k) ? full : 1};
  } else {
    period.remarks.emplace_back("The period is below the maximum, and too costly to work out.");
  }
  if (!*irreducible || order->exact() || order->multiple != full) {
    period.maximal = *irreducible && order->multiple == full;
    period.conditions.push_back({"it is primitive, so that x has order 2^k - 1", *period.maximal});
  }
  return order;
}

}  // namespace

PeriodAnalysis period_of(const LinearStructure& linear, Factorizer& factorizer) {
  PeriodAnalysis period;
  const auto order = polynomial_order(linear.characteristic, linear.minimal, factorizer, period);
  if (!order) return period;
  record_order(*order, period);
  const double shortfall = static_cast<double>(linear.characteristic.degree()) - period.log2;
  if (order->exact() && !period.maximal.value_or(true) && shortfall < 1) {
    period.remarks.emplace_back(
        "The polynomial splits, as that of a combined generator must, yet the period is within a "
        "factor of 2 of the number of states.");
  }
  return period;
}

PeriodAnalysis period_of(const LaggedAlgebra& lagged, Factorizer& factorizer) {
  // A trinomial and its reciprocal have one order; a low middle term is the faster to reduce by.
  const std::size_t middle = std::min(lagged.short_lag, lagged.long_lag - lagged.short_lag);
  const auto trinomial = Gf2Polynomial::of_terms({lagged.long_lag, middle, 0});
  PeriodAnalysis period;
  auto order = polynomial_order(trinomial, trinomial, factorizer, period);
  if (!order) return period;
  // With a primitive trinomial, each bit above the lowest that varies doubles the period (Brent).
  int doublings = lagged.word_bits - 1;
  if (lagged.operation == LaggedOperation::exclusive_or) doublings = 0;
  if (lagged.operation == LaggedOperation::multiply) doublings = lagged.word_bits - 3;
  record_order({order->multiple << doublings, order->divisor << doublings}, period);
  if (!period.maximal.value_or(false)) period.claim = PeriodClaim::divides;
  return period;
}

}  // namespace rngscope
