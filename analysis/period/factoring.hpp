#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "rngscope/core/big_integer.hpp"
#include "rngscope/core/stop.hpp"

namespace rngscope {

/// The Baillie-PSW test: exact below 2^64, and with no known exception above.
[[nodiscard]] bool is_probable_prime(const BigInt& n);

/// A positive integer as powers of primes, and of composites that could not be split in time.
struct Factorization {
  using Powers = std::map<BigInt, std::size_t>;
  Powers primes;
  Powers composites;

  [[nodiscard]] bool complete() const { return composites.empty(); }
  [[nodiscard]] BigInt value() const;
  void multiply(const Factorization& other);
  /// Becomes a common multiple of the two: the least, if both are complete.
  void include(const Factorization& other);
};

/// Trial division, then Pollard's rho in Brent's form. The work is counted rather than timed, so
/// that every machine proves the same; at effort 1 all calls together take about a second.
class Factorizer {
 public:
  explicit Factorizer(std::uint64_t effort = 1, Stop stop = {});

  [[nodiscard]] Factorization factor(const BigInt& n);
  /// base^exponent - 1, split first into its cyclotomic parts.
  [[nodiscard]] Factorization factor_power_minus_one(const BigInt& base, std::size_t exponent);
  /// Carmichael's function: the greatest order of a unit modulo the number, which is complete.
  [[nodiscard]] Factorization greatest_order(const Factorization& modulus);

  [[nodiscard]] const Stop& stop() const { return stop_; }

 private:
  void add_factors(BigInt n, Factorization& found);
  std::optional<BigInt> find_divisor(const BigInt& composite);

  std::uint64_t work_per_number_;
  std::uint64_t work_left_;
  Stop stop_;
};

/// The least n > 0 with `returns(n)`, as far as it is proved.
struct OrderBounds {
  BigInt multiple = 1;  ///< The order divides it.
  BigInt divisor = 1;   ///< It divides the order.

  [[nodiscard]] bool exact() const { return multiple == divisor; }
};

/// `returns` holds for exactly the multiples of the order, of which `multiple` is one.
[[nodiscard]] OrderBounds find_order(const Factorization& multiple,
                                     const std::function<bool(const BigInt&)>& returns,
                                     const Stop& stop = {});

}  // namespace rngscope
