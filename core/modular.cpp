#include "rngscope/core/modular.hpp"

#include <algorithm>

namespace rngscope {
namespace {

/// Non-negative coefficients, each in a slot of `limbs` limbs of one integer.
BigInt pack(const std::vector<BigInt>& coefficients, std::size_t limbs) {
  std::vector<mp_limb_t> slots(coefficients.size() * limbs);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    mpz_export(&slots[i * limbs], nullptr, -1, sizeof(mp_limb_t), 0, 0,
               coefficients[i].get_mpz_t());
  }
  BigInt packed;
  mpz_import(packed.get_mpz_t(), slots.size(), -1, sizeof(mp_limb_t), 0, 0, slots.data());
  return packed;
}

/// The product of two polynomials with coefficients below `modulus`, left unreduced. Kronecker
/// substitution makes it one integer product, so that orders in the thousands stay cheap.
std::vector<BigInt> multiply(const std::vector<BigInt>& left, const std::vector<BigInt>& right,
                             const BigInt& modulus) {
  constexpr std::size_t kCarryBits = 24;
  const std::size_t limbs = (2 * bit_length(modulus) + kCarryBits) / GMP_LIMB_BITS + 1;
  const BigInt packed = pack(left, limbs) * pack(right, limbs);
  const mp_limb_t* slots = mpz_limbs_read(packed.get_mpz_t());
  const std::size_t size = mpz_size(packed.get_mpz_t());
  std::vector<BigInt> product(left.size() + right.size() - 1);
  for (std::size_t i = 0; i * limbs < size; ++i) {
    mpz_import(product[i].get_mpz_t(), std::min(limbs, size - i * limbs), -1, sizeof(mp_limb_t), 0,
               0, slots + i * limbs);
  }
  return product;
}

std::vector<std::size_t> lags_of(const ModularRecurrence& recurrence) {
  std::vector<std::size_t> lags;
  for (std::size_t lag = 1; lag <= recurrence.order(); ++lag) {
    if (recurrence.coefficients[lag - 1] != 0) lags.push_back(lag);
  }
  return lags;
}

}  // namespace

BigInt integer_power(const BigInt& base, std::size_t exponent) {
  BigInt power;
  mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent);
  return power;
}

BigInt residue(const BigInt& value, const BigInt& modulus) {
  BigInt result;
  mpz_mod(result.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

BigInt power_mod(const BigInt& base, const BigInt& exponent, const BigInt& modulus) {
  BigInt power;
  mpz_powm(power.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
  return power;
}

AffineMap iterate(const AffineMap& map, const BigInt& count, const BigInt& modulus) {
  if (map.multiplier <= 1) {
    if (count == 0) return {1, 0};
    return {map.multiplier, map.multiplier == 0 ? map.increment : map.increment * count % modulus};
  }
  // The increment is c (a^n - 1) / (a - 1); working modulo m (a - 1) keeps the division exact.
  const BigInt less_one = map.multiplier - 1;
  const BigInt power = power_mod(map.multiplier, count, modulus * less_one);
  return {power % modulus, residue((power - 1) / less_one * map.increment, modulus)};
}

std::vector<BigInt> ModularRecurrence::weights(const BigInt& distance) const {
  const std::vector<std::size_t> lags = lags_of(*this);
  std::vector<BigInt> power{1};
  for (auto bit = bit_length(distance); bit-- > 0;) {
    power = multiply(power, power, modulus);
    if (mpz_tstbit(distance.get_mpz_t(), bit) != 0) power.emplace(power.begin());
    for (std::size_t i = power.size(); i-- > 0;) {
      power[i] %= modulus;
      if (i < order()) continue;
      for (const std::size_t lag : lags) {
        mpz_addmul(power[i - lag].get_mpz_t(), power[i].get_mpz_t(),
                   coefficients[lag - 1].get_mpz_t());
      }
      power.pop_back();
    }
  }
  power.resize(order());
  return power;
}

std::vector<BigInt> ModularRecurrence::jump(std::vector<BigInt> state,
                                            const std::vector<BigInt>& jump_weights) const {
  const std::vector<std::size_t> lags = lags_of(*this);
  const std::size_t k = order();
  while (state.size() < 2 * k - 1) {
    BigInt next;
    for (const std::size_t lag : lags) next += coefficients[lag - 1] * state[state.size() - lag];
    state.emplace_back(next % modulus);
  }
  const auto sums = multiply(state, {jump_weights.rbegin(), jump_weights.rend()}, modulus);
  state.resize(k);
  for (std::size_t i = 0; i < k; ++i) state[i] = sums[k - 1 + i] % modulus;
  return state;
}

}  // namespace rngscope
