#include "rngscope/core/gf2_polynomial.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace rngscope {
namespace {

/// target += source * x^shift. The target has room for the words that this touches.
void add_shifted(std::uint64_t* __restrict target, const std::uint64_t* __restrict source,
                 std::size_t count, std::size_t shift) {
  target += shift / 64;
  const unsigned up = shift % 64;
  if (up == 0) {
    for (std::size_t i = 0; i < count; ++i) target[i] ^= source[i];
    return;
  }
  const unsigned down = 64 - up;
  target[0] ^= source[0] << up;
  for (std::size_t i = 1; i < count; ++i) target[i] ^= source[i] << up | source[i - 1] >> down;
  target[count] ^= source[count - 1] >> down;
}

/// Moves bit i to bit 2i, which squares a polynomial.
std::uint64_t spread(std::uint32_t half) {
  std::uint64_t x = half;
  x = (x | x << 16) & 0x0000ffff0000ffff;
  x = (x | x << 8) & 0x00ff00ff00ff00ff;
  x = (x | x << 4) & 0x0f0f0f0f0f0f0f0f;
  x = (x | x << 2) & 0x3333333333333333;
  return (x | x << 1) & 0x5555555555555555;
}

}  // namespace

Gf2Polynomial::Gf2Polynomial(std::vector<std::uint64_t> words) : words_{std::move(words)} {
  trim();
}

Gf2Polynomial Gf2Polynomial::of_terms(const std::vector<std::size_t>& exponents) {
  std::vector<std::uint64_t> words;
  for (const std::size_t exponent : exponents) {
    words.resize(std::max(words.size(), exponent / 64 + 1));
    words[exponent / 64] ^= std::uint64_t{1} << (exponent % 64);
  }
  return Gf2Polynomial{std::move(words)};
}

void Gf2Polynomial::trim() {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
}

std::size_t Gf2Polynomial::degree() const {
  return is_zero() ? 0 : 64 * words_.size() - 1 - std::countl_zero(words_.back());
}

std::vector<std::size_t> Gf2Polynomial::exponents() const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    for (auto word = words_[i]; word != 0; word &= word - 1) {
      found.push_back(64 * i + std::countr_zero(word));
    }
  }
  return found;
}

void Gf2Polynomial::add(const Gf2Polynomial& other, std::size_t shift) {
  if (other.is_zero()) return;
  words_.resize(std::max(words_.size(), other.words_.size() + shift / 64 + 1));
  add_shifted(words_.data(), other.words_.data(), other.words_.size(), shift);
  trim();
}

Gf2Polynomial Gf2Polynomial::divide(const Gf2Polynomial& divisor) {
  const std::size_t divisor_degree = divisor.degree();
  std::vector<std::uint64_t> quotient(words_.size());
  while (!is_zero() && degree() >= divisor_degree) {
    const std::size_t shift = degree() - divisor_degree;
    quotient[shift / 64] |= std::uint64_t{1} << (shift % 64);
    add(divisor, shift);
  }
  return Gf2Polynomial{std::move(quotient)};
}

Gf2Polynomial operator*(const Gf2Polynomial& left, const Gf2Polynomial& right) {
  Gf2Polynomial product;
  for (const std::size_t exponent : right.exponents()) product.add(left, exponent);
  return product;
}

Gf2Polynomial gcd(Gf2Polynomial a, Gf2Polynomial b) {
  while (!b.is_zero()) {
    a.divide(b);
    std::swap(a, b);
  }
  return a;
}

Gf2Modulus::Gf2Modulus(Gf2Polynomial modulus)
    : modulus_{std::move(modulus)}, degree_{modulus_.degree()}, lower_terms_{modulus_.exponents()} {
  lower_terms_.pop_back();
  if (!lower_terms_.empty()) gap_words_ = (degree_ - lower_terms_.back()) / 64;
}

Gf2Polynomial Gf2Modulus::reduce(std::vector<std::uint64_t> words) const {
  // A run of top words no longer than the gap folds down term by term without touching itself.
  const std::size_t kept = degree_ / 64 + 1;
  std::size_t end = words.size();
  words.push_back(0);
  std::vector<std::uint64_t> run;
  while (gap_words_ > 0 && end > kept) {
    const std::size_t start = end - std::min(gap_words_, end - kept);
    run.assign(words.data() + start, words.data() + end);
    std::fill(words.data() + start, words.data() + end, 0);
    for (const std::size_t term : lower_terms_) {
      add_shifted(words.data(), run.data(), run.size(), 64 * start - degree_ + term);
    }
    end = start;
  }
  Gf2Polynomial rest{std::move(words)};
  rest.divide(modulus_);
  return rest;
}

Gf2Polynomial Gf2Modulus::square(const Gf2Polynomial& value) const {
  std::vector<std::uint64_t> words;
  words.reserve(2 * value.words().size() + 1);
  for (const std::uint64_t word : value.words()) {
    words.push_back(spread(static_cast<std::uint32_t>(word)));
    words.push_back(spread(static_cast<std::uint32_t>(word >> 32)));
  }
  return reduce(std::move(words));
}

Gf2Polynomial Gf2Modulus::power_of_x(const BigInt& exponent) const {
  const auto x = Gf2Polynomial::of_terms({1});
  auto power = Gf2Polynomial::of_terms({0});
  for (auto bit = mpz_sizeinbase(exponent.get_mpz_t(), 2); bit-- > 0;) {
    power = square(power);
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0) {
      power = power * x;
      power.divide(modulus_);
    }
  }
  return power;
}

}  // namespace rngscope
