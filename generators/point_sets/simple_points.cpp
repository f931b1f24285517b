#include "rngscope/generators/point_sets/simple_points.hpp"

#include <algorithm>
#include <bit>

#include "rngscope/core/digits.hpp"
#include "rngscope/core/integers.hpp"
#include "rngscope/core/refuse.hpp"

namespace rngscope {
namespace {

std::vector<unsigned> first_primes(std::size_t count) {
  std::vector<unsigned> primes;
  for (unsigned candidate = 2; primes.size() < count; ++candidate) {
    if (least_prime_factor(candidate) == candidate) primes.push_back(candidate);
  }
  return primes;
}

/// One division of two integers, so correctly rounded while they are below 2^53.
double radical_inverse(std::uint64_t index, unsigned base) {
  double numerator = 0;
  double denominator = 1;
  for (; index != 0; index /= base) {
    numerator = numerator * base + static_cast<double>(index % base);
    denominator *= base;
  }
  return std::min(numerator / denominator, 1 - 0x1p-53);
}

class RadicalInversePoints final : public PointSet {
 public:
  RadicalInversePoints(PointSetInfo info, bool index_first)
      : PointSet{std::move(info)}, index_first_{index_first} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    for (std::size_t row = 0; row < rows.size(); row += dimension(), ++first) {
      if (index_first_) rows[row] = static_cast<double>(first) / static_cast<double>(size());
      for (std::size_t j = index_first_ ? 1 : 0; j < dimension(); ++j) {
        rows[row + j] = radical_inverse(first, info().bases[j]);
      }
    }
  }

  [[nodiscard]] PointSetPtr smaller() const override {
    if (size() < 2) return nullptr;
    PointSetInfo fewer = info();
    fewer.size = std::bit_floor(size() - 1);
    return std::make_shared<RadicalInversePoints>(std::move(fewer), index_first_);
  }

 private:
  bool index_first_;
};

class GridPoints final : public PointSet {
 public:
  GridPoints(PointSetInfo info, std::uint64_t side) : PointSet{std::move(info)}, side_{side} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    for (std::size_t row = 0; row < rows.size(); row += dimension()) {
      std::uint64_t index = first++;
      for (std::size_t j = 0; j < dimension(); ++j, index /= side_) {
        rows[row + j] = (static_cast<double>(index % side_) + 0.5) / static_cast<double>(side_);
      }
    }
  }

  [[nodiscard]] PointSetPtr smaller() const override {
    return side_ < 2 ? nullptr : grid_points(side_ * 2 / 3, dimension());
  }

 private:
  std::uint64_t side_;
};

class IndependentPoints final : public PointSet {
 public:
  IndependentPoints(PointSetInfo info, std::uint64_t seed)
      : PointSet{std::move(info)}, start_{mix64(seed)} {}

  void fill(std::uint64_t first, std::span<double> rows) const override {
    std::uint64_t state = start_ + first * dimension() * kGoldenGamma;
    for (double& x : rows) {
      x = (static_cast<double>(mix64(state += kGoldenGamma) >> 12) + 0.5) * 0x1p-52;
    }
  }

 private:
  std::uint64_t start_;
};

}  // namespace

PointSetPtr van_der_corput_points(std::uint64_t n, unsigned base) {
  return std::make_shared<RadicalInversePoints>(
      PointSetInfo{.description = fmt::format("van der Corput points in base {}", base),
                   .size = n,
                   .dimension = 1,
                   .bases = {base}},
      false);
}

PointSetPtr halton_points(std::uint64_t n, std::size_t dimension) {
  return std::make_shared<RadicalInversePoints>(PointSetInfo{.description = "Halton points",
                                                             .size = n,
                                                             .dimension = dimension,
                                                             .bases = first_primes(dimension)},
                                                false);
}

PointSetPtr hammersley_points(std::uint64_t n, std::size_t dimension) {
  PointSetInfo info{.description = "Hammersley points",
                    .size = n,
                    .dimension = dimension,
                    .bases = first_primes(dimension - 1)};
  info.bases.insert(info.bases.begin(), 2);
  return std::make_shared<RadicalInversePoints>(std::move(info), true);
}

PointSetPtr grid_points(std::uint64_t side, std::size_t dimension) {
  std::uint64_t n = 1;
  for (std::size_t j = 0; j < dimension; ++j, n *= side) {
    if (n > kMaxPoints / side) {
      refuse("a grid of {}^{} points is above the limit of 2^52", side, dimension);
    }
  }
  return std::make_shared<GridPoints>(PointSetInfo{"regular grid", n, dimension}, side);
}

PointSetPtr independent_points(std::uint64_t n, std::size_t dimension, std::uint64_t seed) {
  return std::make_shared<IndependentPoints>(
      PointSetInfo{.description = "independent random points",
                   .size = n,
                   .dimension = dimension,
                   .seeded = true},
      seed);
}

}  // namespace rngscope
