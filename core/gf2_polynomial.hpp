#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "rngscope/core/big_integer.hpp"

namespace rngscope {

/// A polynomial over GF(2). Bit i of the words is the coefficient of x^i.
class Gf2Polynomial {
 public:
  Gf2Polynomial() = default;
  explicit Gf2Polynomial(std::vector<std::uint64_t> words);
  /// The sum of x^e over the exponents.
  [[nodiscard]] static Gf2Polynomial of_terms(const std::vector<std::size_t>& exponents);

  [[nodiscard]] bool is_zero() const { return words_.empty(); }
  /// 0 for the zero polynomial too.
  [[nodiscard]] std::size_t degree() const;
  [[nodiscard]] bool coefficient(std::size_t exponent) const {
    return exponent / 64 < words_.size() && (words_[exponent / 64] >> (exponent % 64) & 1) != 0;
  }
  /// Of the non-zero terms, in increasing order.
  [[nodiscard]] std::vector<std::size_t> exponents() const;
  [[nodiscard]] std::span<const std::uint64_t> words() const { return words_; }

  /// Adds other * x^shift.
  void add(const Gf2Polynomial& other, std::size_t shift = 0);
  /// Becomes the remainder of the division, and returns the quotient.
  Gf2Polynomial divide(const Gf2Polynomial& divisor);

  /// Costs one pass over `left` for each term of `right`.
  friend Gf2Polynomial operator*(const Gf2Polynomial& left, const Gf2Polynomial& right);
  friend bool operator==(const Gf2Polynomial&, const Gf2Polynomial&) = default;

 private:
  void trim();

  std::vector<std::uint64_t> words_;  ///< The last is not zero.
};

[[nodiscard]] Gf2Polynomial gcd(Gf2Polynomial a, Gf2Polynomial b);

/// Arithmetic modulo a polynomial of degree 1 or more, fast if it is sparse.
class Gf2Modulus {
 public:
  explicit Gf2Modulus(Gf2Polynomial modulus);

  [[nodiscard]] Gf2Polynomial square(const Gf2Polynomial& value) const;
  [[nodiscard]] Gf2Polynomial power_of_x(const BigInt& exponent) const;

 private:
  [[nodiscard]] Gf2Polynomial reduce(std::vector<std::uint64_t> words) const;

  Gf2Polynomial modulus_;
  std::size_t degree_;
  std::vector<std::size_t> lower_terms_;
  std::size_t gap_words_ = 0;  ///< Whole words between the two leading terms.
};

}  // namespace rngscope
