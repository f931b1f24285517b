#include "rngscope/analysis/lattice/multiplier_screen.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "rngscope/analysis/lattice/merit.hpp"
#include "rngscope/core/modular.hpp"

namespace rngscope {
namespace {

__extension__ using Int128 = __int128;
constexpr std::size_t kRoom = MultiplierScreen::kMaxDimension;

/// Entries are signed, but held unsigned so that a product may wrap on the way to a small sum.
double to_double(UInt128 entry) {
  const auto low = static_cast<std::int64_t>(entry);
  const auto high = static_cast<std::int64_t>((entry - static_cast<UInt128>(low)) >> 64);
  return static_cast<double>(high) * 0x1p64 + static_cast<double>(low);
}

/// The nearest integer, or 0 if it would not fit.
UInt128 to_integer(double value) {
  if (std::abs(value) < 0x1p62) {
    return static_cast<UInt128>(std::llrint(value));
  }
  return std::abs(value) < 0x1p126 ? static_cast<UInt128>(static_cast<Int128>(value)) : 0;
}

/// The dual basis of an LCG under floating-point LLL (Schnorr and Euchner).
class SmallBasis {
 public:
  /// (-a, 1) and (m - q a, q), for q = floor((m - 1) / a), which avoids writing m = 2^128.
  SmallBasis(UInt128 modulus, UInt128 multiplier) {
    const UInt128 quotient = (modulus - 1) / multiplier;
    rows_[0].exact = {-multiplier, 1};
    rows_[1].exact = {modulus - quotient * multiplier, quotient};
    approximate(rows_[0]);
    approximate(rows_[1]);
  }

  /// The new row is (0, ..., 0, -a, 1).
  void add_dimension(UInt128 multiplier) {
    Row& row = rows_[size_];
    row.exact[size_ - 1] = -multiplier;
    row.exact[size_] = 1;
    ++size_;
    approximate(row);
  }

  /// Reduces the last row into the others. True as soon as a row's squared length is below `limit`.
  bool finds_vector_below(double limit) {
    constexpr int kMaxPasses = 2000;
    std::size_t k = size_ - 1;
    for (int pass = 0; k < size_ && pass < kMaxPasses; ++pass) {
      if (k == 1) squares_[0] = dot(rows_[0], rows_[0]);
      const Outcome outcome = size_reduce(k);
      const double square = dot(rows_[k], rows_[k]);
      if (square > 0 && square < limit) return true;
      if (outcome == Outcome::imprecise) continue;
      double projected = square;
      for (std::size_t j = 0; j + 1 < k; ++j) projected -= mu_[k][j] * mu_[k][j] * squares_[j];
      if (projected < 0.99 * squares_[k - 1]) {
        std::swap(rows_[k], rows_[k - 1]);
        k = std::max<std::size_t>(k - 1, 1);
      } else {
        squares_[k] = projected - mu_[k][k - 1] * mu_[k][k - 1] * squares_[k - 1];
        ++k;
      }
    }
    const double first = dot(rows_[0], rows_[0]);
    return first > 0 && first < limit;
  }

 private:
  struct Row {
    std::array<UInt128, kRoom> exact{};
    std::array<double, kRoom> rounded{};
  };
  enum class Outcome { reduced, imprecise };

  void approximate(Row& row) const {
    for (std::size_t i = 0; i < size_; ++i) row.rounded[i] = to_double(row.exact[i]);
  }

  [[nodiscard]] double dot(const Row& x, const Row& y) const {
    double sum = 0;
    for (std::size_t i = 0; i < size_; ++i) sum += x.rounded[i] * y.rounded[i];
    return sum;
  }

  Outcome size_reduce(std::size_t k) {
    auto& mu = mu_[k];
    for (std::size_t j = 0; j < k; ++j) {
      double product = dot(rows_[k], rows_[j]);
      for (std::size_t i = 0; i < j; ++i) product -= mu_[j][i] * mu[i] * squares_[i];
      mu[j] = product / squares_[j];
    }
    double largest = 0;
    for (std::size_t j = k; j-- > 0;) {
      if (!(std::abs(mu[j]) > 0.51)) continue;
      const UInt128 factor = to_integer(mu[j]);
      const double rounded = to_double(factor);
      largest = std::max(largest, std::abs(rounded));
      for (std::size_t i = 0; i < size_; ++i) rows_[k].exact[i] -= factor * rows_[j].exact[i];
      for (std::size_t i = 0; i < j; ++i) mu[i] -= rounded * mu_[j][i];
      mu[j] -= rounded;
    }
    if (largest > 0) approximate(rows_[k]);
    return largest > 0x1p20 ? Outcome::imprecise : Outcome::reduced;
  }

  std::size_t size_ = 2;
  std::array<Row, kRoom> rows_;
  std::array<std::array<double, kRoom>, kRoom> mu_{};
  std::array<double, kRoom> squares_{};  ///< Of the Gram-Schmidt vectors.
};

}  // namespace

bool MultiplierScreen::handles(const BigInt& modulus) {
  // Modulo a power of two, an entry that wraps changes by a multiple of m and stays in the lattice.
  return modulus <= power_of_two(is_power_of_two(modulus) ? 128 : 120);
}

MultiplierScreen::MultiplierScreen(const BigInt& modulus, std::size_t dimensions)
    : modulus_{to_uint128(modulus)}, dimensions_{std::min(dimensions, kMaxDimension)} {
  for (std::size_t t = 2; t <= dimensions_; ++t) {
    ideal_squares_[t] = std::exp2(2 * log2_ideal_length(t, log2_of(modulus)));
  }
}

bool MultiplierScreen::rejects(UInt128 multiplier, double merit) const {
  constexpr double kRoundingMargin = 1 - 1e-9;
  // -a has the same merits as a, and the smaller of the two fits a signed entry.
  multiplier = std::min(multiplier, modulus_ - multiplier);
  SmallBasis basis{modulus_, multiplier};
  for (std::size_t t = 2; t <= dimensions_; ++t) {
    if (t > 2) basis.add_dimension(multiplier);
    if (basis.finds_vector_below(merit * merit * ideal_squares_[t] * kRoundingMargin)) return true;
  }
  return false;
}

}  // namespace rngscope
