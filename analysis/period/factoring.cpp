#include "rngscope/analysis/period/factoring.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "rngscope/core/modular.hpp"

namespace rngscope {
namespace {

constexpr std::uint64_t kWorkPerNumber = std::uint64_t{1} << 25;
constexpr unsigned long kTrialLimit = 1 << 14;
/// Above this, one primality test takes over a second, so the number is left as it is.
constexpr std::size_t kMaxTestedBits = 20'000;

/// Divisors of the Fermat numbers 2^128 + 1, 2^256 + 1 and 2^512 + 1 that are out of rho's reach.
/// They complete 2^k - 1 for the state sizes k = 256, 512 and 1024.
constexpr std::array kFermatDivisors{"59649589127497217", "1238926361552897", "2424833",
                                     "7455602825647884208337395736200454918783366342657"};

std::size_t remove_factor(BigInt& n, const BigInt& divisor) {
  return mpz_remove(n.get_mpz_t(), n.get_mpz_t(), divisor.get_mpz_t());
}

/// One run of Brent's rho on x^2 + c: a divisor, which is 1 or n if it failed.
BigInt rho(const BigInt& n, unsigned long c, std::uint64_t& steps_left, const Stop& stop) {
  constexpr std::uint64_t kBatch = 128;
  BigInt x = 2;
  BigInt product = 1;
  BigInt difference;
  const auto advance = [&](BigInt& value) {
    value *= value;
    value += c;
    value %= n;
  };
  for (std::uint64_t length = kBatch;; length *= 2) {
    const BigInt anchor = x;
    for (std::uint64_t done = 0; done < length; done += kBatch) {
      if (steps_left < kBatch || stop.requested()) return 1;
      steps_left -= kBatch;
      BigInt replay = x;
      for (std::uint64_t i = 0; i < kBatch; ++i) {
        advance(x);
        difference = x - anchor;
        product *= difference;
        product %= n;
      }
      if (gcd(product, n) == 1) continue;
      for (advance(replay); gcd(replay - anchor, n) == 1;) advance(replay);
      return gcd(replay - anchor, n);
    }
  }
}

}  // namespace

bool is_probable_prime(const BigInt& n) { return mpz_probab_prime_p(n.get_mpz_t(), 24) != 0; }

BigInt Factorization::value() const {
  BigInt product = 1;
  for (const auto& [base, exponent] : primes) product *= integer_power(base, exponent);
  for (const auto& [base, exponent] : composites) product *= integer_power(base, exponent);
  return product;
}

void Factorization::multiply(const Factorization& other) {
  for (const auto& [base, exponent] : other.primes) primes[base] += exponent;
  for (const auto& [base, exponent] : other.composites) composites[base] += exponent;
}

void Factorization::include(const Factorization& other) {
  for (const auto& [base, exponent] : other.primes) primes[base] = std::max(primes[base], exponent);
  for (const auto& [base, exponent] : other.composites) {
    composites[base] = std::max(composites[base], exponent);
  }
}

Factorizer::Factorizer(std::uint64_t effort, Stop stop)
    : work_per_number_{effort * kWorkPerNumber},
      work_left_{3 * work_per_number_},
      stop_{std::move(stop)} {}

std::optional<BigInt> Factorizer::find_divisor(const BigInt& composite) {
  if (mpz_perfect_square_p(composite.get_mpz_t()) != 0) return sqrt(composite);
  // A number of one word always gets its few milliseconds.
  constexpr std::uint64_t kStepsForOneWord = std::uint64_t{1} << 22;
  const std::uint64_t limbs = mpz_size(composite.get_mpz_t());
  const std::uint64_t step_cost = 12 + limbs * limbs / 2;
  const std::uint64_t allowed =
      limbs == 1 ? kStepsForOneWord : std::min(work_per_number_, work_left_) / step_cost;
  std::uint64_t steps = allowed;
  BigInt divisor = composite;
  for (unsigned long c = 1; divisor == composite; ++c) divisor = rho(composite, c, steps, stop_);
  work_left_ -= std::min(work_left_, (allowed - steps) * step_cost);
  return divisor == 1 ? std::nullopt : std::optional{divisor};
}

void Factorizer::add_factors(BigInt n, Factorization& found) {
  for (unsigned long d = 2; d < kTrialLimit && n >= d; d += 1 + d % 2) {
    if (mpz_divisible_ui_p(n.get_mpz_t(), d) != 0) found.primes[d] += remove_factor(n, d);
  }
  for (const char* text : kFermatDivisors) {
    const BigInt prime{text};
    if (const std::size_t exponent = remove_factor(n, prime)) found.primes[prime] += exponent;
  }
  std::vector<BigInt> pending{n};
  while (!pending.empty()) {
    const BigInt part = std::move(pending.back());
    pending.pop_back();
    if (part == 1) continue;
    const bool tested = bit_length(part) <= kMaxTestedBits;
    if (tested && is_probable_prime(part)) {
      ++found.primes[part];
    } else if (const auto divisor = tested ? find_divisor(part) : std::nullopt) {
      pending.insert(pending.end(), {part / *divisor, *divisor});
    } else {
      ++found.composites[part];
    }
  }
}

Factorization Factorizer::factor(const BigInt& n) {
  BigInt odd = n;
  const std::size_t twos = remove_factor(odd, 2);
  Factorization found;
  if (is_power_of_two(odd + 1)) {
    found = factor_power_minus_one(2, bit_length(odd));
  } else {
    add_factors(odd, found);
  }
  if (twos > 0) found.primes[2] = twos;
  return found;
}

Factorization Factorizer::factor_power_minus_one(const BigInt& base, std::size_t exponent) {
  std::map<std::size_t, BigInt> cyclotomic;
  Factorization found;
  for (std::size_t d = 1; d <= exponent; ++d) {
    if (exponent % d != 0) continue;
    BigInt part = integer_power(base, d) - 1;
    for (const auto& [smaller, value] : cyclotomic) {
      if (d % smaller == 0) part /= value;
    }
    add_factors(cyclotomic[d] = part, found);
  }
  return found;
}

Factorization Factorizer::greatest_order(const Factorization& modulus) {
  Factorization order;
  for (const auto& [prime, exponent] : modulus.primes) {
    Factorization part = factor(prime - 1);
    const std::size_t power = exponent - (prime == 2 && exponent >= 3 ? 2 : 1);
    if (power > 0) part.primes[prime] += power;
    order.include(part);
  }
  return order;
}

OrderBounds find_order(const Factorization& multiple,
                       const std::function<bool(const BigInt&)>& returns, const Stop& stop) {
  OrderBounds order{multiple.value(), 1};
  // Divides out as many factors `base` as the order can spare, by bisection.
  const auto strip = [&](const BigInt& base, std::size_t exponent) {
    std::size_t spared = 0;
    for (std::size_t most = exponent; spared < most && !stop.requested();) {
      const std::size_t middle = spared == 0 ? 1 : (spared + most + 1) / 2;
      if (returns(order.multiple / integer_power(base, middle))) {
        spared = middle;
      } else {
        most = middle - 1;
      }
    }
    order.multiple /= integer_power(base, spared);
    return stop.requested() ? 0 : exponent - spared;
  };
  for (const auto& [base, exponent] : multiple.composites) strip(base, exponent);
  for (const auto& [prime, exponent] : multiple.primes) {
    order.divisor *= integer_power(prime, strip(prime, exponent));
  }
  return order;
}

}  // namespace rngscope
